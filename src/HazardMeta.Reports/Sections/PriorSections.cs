using HazardMeta.Analysis;
using HazardMeta.Diagnostics;
using HazardMeta.Priors;
using HazardMeta.Reports.Figures;
using HazardMeta.Reports.Wording;

namespace HazardMeta.Reports.Sections;

/// <summary>What each prior of a fit means, in a sentence and in a drawing against its posterior.</summary>
internal static class PriorSections
{
    public static string Title(string name) =>
        name switch
        {
            PriorNames.Effect => "Log hazard ratio",
            PriorNames.Heterogeneity => "Heterogeneity",
            PriorNames.Shape => "Weibull shape",
            PriorNames.Coefficient => "Coefficient per sd of a covariate",
            PriorNames.Subgroup => "Offset of a subgroup's level",
            PriorNames.Event => "Each trial's log event hazard",
            PriorNames.Dropout => "Each arm's log drop-out hazard",
            PriorNames.HistoryBias => "Bias of the history",
            PriorNames.Inconsistency => "Inconsistency",
            PriorNames.Ed50 => "ED50, over the usual dose",
            PriorNames.ControlFatal => "Fatal share under control",
            PriorNames.TreatmentFatal => "Fatal share under treatment",
            _ => $"{(PriorNames.IsMean(name) ? "Mean" : "Sd of")} log {PriorChoice.Describe(name[..name.LastIndexOf('.')])}",
        };

    public static string Meaning(FitResult fit, string name)
    {
        var prior = fit.Priors[name];
        if (prior.Support == Support.Share)
        {
            return $"The prior expects {Words.Percent(Math.Round(prior.Location / (prior.Location + prior.Scale), 3))} of the events to be fatal, and weighs as much as {Words.Number(prior.Location + prior.Scale)} event{(prior.Location + prior.Scale == 1 ? "" : "s")}.";
        }

        var (low, high) = (prior.Quantile(0.25), prior.Quantile(0.75));
        string Odds(string subject, bool isLog = true) =>
            $"The prior gives even odds that {subject} lies between {Estimate.Format(isLog ? Math.Exp(low) : low)} and {Estimate.Format(isLog ? Math.Exp(high) : high)}";
        string perTime = ModelSections.PerTime(fit.Data.TimeUnit, fit.Settings);
        return name switch
        {
            PriorNames.Effect =>
                $"{Odds("the hazard ratio")}, and a probability of {Words.Probability(1 - prior.Below(Math.Log(2)))} to one above 2.",
            PriorNames.Heterogeneity =>
                $"At the prior's median of {Estimate.Format(prior.Quantile(0.5))}, 95% of trials have a hazard ratio within a factor of {Estimate.Format(Math.Exp(1.96 * prior.Quantile(0.5)))} of the overall one.",
            PriorNames.Shape => $"{Odds("the shape", isLog: false)}. Above 1 the hazard rises with time.",
            PriorNames.Coefficient => $"{Odds("the factor by which one sd of a covariate multiplies the hazard ratio")}.",
            PriorNames.Subgroup => $"{Odds("the factor by which a level's offset multiplies the hazard ratio")}.",
            PriorNames.HistoryBias => $"{Odds("the ratio of the current event hazard to the historical one")}.",
            PriorNames.Event => $"{Odds($"a trial's event hazard {perTime}")}. Each trial has its own posterior, so none is drawn.",
            PriorNames.Dropout =>
                $"{Odds($"an arm's drop-out hazard {ModelSections.PerTime(fit.Data.TimeUnit, new())}")}. Each arm has its own posterior, so none is drawn.",
            _ when PriorNames.IsMean(name) => $"{Odds("the mean across trials of this log hazard", isLog: false)}.",
            _ => $"{Odds("the standard deviation across trials of this log hazard", isLog: false)}.",
        } + (fit.Fitted.DataCentredPriors.Contains(name) ? " Its centre is the crude rate in these data." : "");
    }

    /// <summary>Null where no one quantity among the draws has this prior.</summary>
    public static Drawing? Thumbnail(FitResult fit, string name)
    {
        var (draws, prior) = (fit.GetDraws(), fit.Priors[name]);
        double[] values =
            name is PriorNames.Coefficient or PriorNames.Subgroup
                ?
                [
                    .. fit
                        .Model.Moderators.Where(column => column.Level is null == (name == PriorNames.Coefficient))
                        .SelectMany(column => draws[column.Name].ToArray().Select(draw => draw * column.Unit)),
                ]
            : draws.Names.Contains(name)
            && !(name == PriorNames.Mean(PriorNames.Event) && fit.Model is { ShapePrior: not null, EventPriorAtTypicalTime: true })
                ? draws[name].ToArray()
            : [];
        return values is [] ? null : DensityFigures.Thumbnail(values, prior.Support, prior.Density, Title(name));
    }

    /// <summary>The robust MAP prior of the event hazard. Only non-stratified borrowing has one posterior to draw it against. Null without borrowing.</summary>
    public static (string Meaning, Drawing? Thumbnail)? Borrowed(FitResult fit)
    {
        if (fit.Borrowing is not { } borrowing)
        {
            return null;
        }

        string meaning =
            $"{ModelSections.Worth(borrowing.Prior)} Its weight is {Words.Fixed(borrowing.Weights[0].PriorWeight, 2)} before the main trials. After them it is "
            + Words.List([.. borrowing.Weights.Select(weight => $"{Words.Fixed(weight.PosteriorWeight, 2)} for the {(weight.Name.StartsWith("fatal", StringComparison.Ordinal) ? Title(weight.Name).ToLowerInvariant() : PriorChoice.Describe(weight.Name))}")])
            + ".";
        if (fit.Model.Event is not ExchangeablePrior mixture)
        {
            return (meaning, null);
        }

        var history = RobustPriors.History(borrowing.Prior, PriorNames.Event, fit.Settings).Population;
        double Density(double mean) =>
            fit.Settings.MapWeight
                * history.Sum(part => part.Weight * MathNet.Numerics.Distributions.Normal.PDF(part.Mean, part.MeanSpread, mean))
            + mixture.Components.OfType<IndependentHyperprior>().Sum(vague => vague.Weight * vague.Mean.Density(mean));
        string name = PriorNames.Mean(PriorNames.Event);
        return (meaning, DensityFigures.Thumbnail(fit.GetDraws()[name].ToArray(), Support.Real, Density, Title(name)));
    }
}
