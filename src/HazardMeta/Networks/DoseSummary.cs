using HazardMeta.Analysis;
using HazardMeta.Data;
using HazardMeta.Diagnostics;
using HazardMeta.Inference;
using HazardMeta.Model;

namespace HazardMeta.Networks;

/// <summary>Reads the curves of doses off the draws, and says where they should not be trusted.</summary>
internal sealed class DoseSummary(Fitted fit, SampledPosterior? posterior, SingleDoses? singly)
{
    public const string Misfits = "curve-misfits";
    private const int Points = 40,
        FewestForEmax = 3;
    private const double Significant = 0.05;

    /// <summary>A treatment's result with its doses.</summary>
    public TreatmentResult Add(TreatmentResult result, int treatment)
    {
        if (fit.Plan.Doses.ElementAtOrDefault(treatment) is not { HasCurve: true } range)
        {
            return result with { UsualDose = fit.Plan.Doses.ElementAtOrDefault(treatment)?.Usual };
        }

        var (usual, samples) = (range.Usual.Amount, posterior!.Samples);
        string? ed50 = fit.Model.Emax?.Names[fit.Model.Emax.PlaceOf(treatment)];
        double[] At(double dose, DrawTable table)
        {
            double[] effect = table[fit.Model.EffectNames[treatment - 1]];
            return posterior.Moved(
                ed50 is null
                    ? Array.ConvertAll(effect, d => d * dose / usual)
                    : [.. effect.Zip(table[ed50], (d, h) => d * Emax.Factor(dose / usual, h))],
                table
            );
        }

        string Label(double dose) =>
            fit.Plan.Arms.Under(treatment).FirstOrDefault(arm => arm.Dose!.Amount == dose)?.Label(result.Name) ?? "";
        DoseEffect Effect(double dose)
        {
            Quantity Under(SampledPosterior of) => of.Of(At(dose, of.Samples.Table));
            var log = Under(posterior);
            return new()
            {
                Dose = dose,
                IsAsked = range.Asked.Contains(dose),
                Trials = fit.Plan.Arms.Under(treatment).Count(arm => arm.Dose!.Amount == dose),
                LogHazardRatio = log.Summary,
                Margins = MarginProbability.Of(log, fit.Settings.Margins),
                Absolute = fit.Risk is null
                    ? null
                    : fit.Risk.Under(treatment, log, () => [.. posterior.ByTiming.Cast<SampledPosterior>().Select(Under)]) with
                    {
                        WhileFollowed = null,
                    },
                Alone = singly?.RatioOf(Label(dose)),
            };
        }

        double[] doses = [.. range.Tried.Union(range.Asked).Order()];
        var some = samples.Table.Every(Math.Max(1, samples.Table.PerChain / 1000));
        return result with
        {
            UsualDose = range.Usual,
            DoseResponse = new()
            {
                Ed50 =
                    ed50 is not null && samples.Monitored[ed50] is var h ? new(usual * h.Median, usual * h.Lower, usual * h.Upper) : null,
                Doses = Array.ConvertAll(doses, Effect),
                Curve =
                [
                    .. Enumerable
                        .Range(0, Points + 1)
                        .Select(step => doses[^1] * Math.Pow((double)step / Points, 2))
                        .Select(dose => new TrendPoint(dose, new SortedDraws(At(dose, some)).Exp(fit.Settings.Level))),
                ],
                PValue = singly?.Test(range.Tried.Select(dose => (Label(dose), dose / usual)), fit.Settings.DoseCurve),
            },
        };
    }

    /// <summary>The curves of a network share the test's 5%.</summary>
    public static IEnumerable<Notice> Warnings(NetworkResult result)
    {
        var curved = result.Treatments.Where(each => each.DoseResponse is not null).ToList();
        bool isEmax = result.Settings.DoseCurve == DoseCurve.Emax;
        foreach (
            var each in curved.Where(each =>
                each.DoseResponse!.PValue < Significant / curved.Count(other => other.DoseResponse!.PValue is not null)
            )
        )
        {
            var worst = each.DoseResponse!.Doses.Where(dose => dose.Alone is not null)
                .MaxBy(dose =>
                    Math.Abs(Math.Log(dose.Alone!.Median) - dose.LogHazardRatio.Median) / Math.Log(dose.Alone.Upper / dose.Alone.Lower)
                )!;
            yield return new(
                Misfits,
                $"The {(isEmax ? "Emax curve" : "line")} does not fit the doses of '{each.Name}': taken singly, they part from it by more than chance. At {each.UsualDose! with { Amount = worst.Dose }} it gives {worst.HazardRatio}, and that dose alone {worst.Alone}.",
                $"Report the doses singly{(isEmax ? "" : Say($", or use {Mention.DoseCurve.Is(DoseCurve.Emax)}"))}."
            )
            {
                Treatments = [each.Name],
            };
        }

        if (curved.FindAll(each => isEmax && each.DoseResponse!.Doses.Count(dose => dose.Trials > 0) < FewestForEmax) is [_, ..] few)
        {
            yield return new(
                "few-doses",
                $"Two doses are too few to tell an Emax curve from its prior, so away from those of {Spelling.List(few.Select(each => each.Name))} the curve rests on the prior of the ED50.",
                $"Compare with {Mention.DoseCurve.Is(DoseCurve.Linear)}."
            )
            {
                Treatments = [.. few.Select(each => each.Name)],
            };
        }

        foreach (var each in curved.Where(each => each.DoseResponse!.Doses[^1].Trials == 0))
        {
            yield return new(
                "dose-extrapolated",
                $"No trial gave more of '{each.Name}' than {each.UsualDose! with { Amount = each.DoseResponse!.Doses.Last(dose => dose.Trials > 0).Dose }}. The ratios above that assume that the curve goes on, and are no evidence of those doses."
            )
            {
                Treatments = [each.Name],
            };
        }
    }
}
