using HazardMeta.Analysis;
using HazardMeta.Priors;
using HazardMeta.Reports.Documents;
using HazardMeta.Reports.Wording;

namespace HazardMeta.Reports.Sections;

/// <summary>What a document says of how any fit's effect varies with the covariates and the subgroups of its trials.</summary>
internal static class ModeratorSections
{
    public static Block[] Of(Fitted fit)
    {
        if (fit.Model.Moderators is [])
        {
            return [];
        }

        var coefficients = Grid.Of(fit.Coefficients)
            .Left("Covariate", pair => pair.Key)
            .Right("Log hazard ratio per unit", pair => Words.Interval(pair.Value));
        string? scope =
            !fit.IsNetwork ? $"The overall hazard ratio is that of the average trial: {Words.AverageTrial(fit)}."
            : fit.Effects.Count > 1
                ? $"Each changes every ratio to {fit.Control} alike, so the ratios between the other treatments do not depend on where it is set."
            : null;
        const string Caution = "Trials were not randomised to their characteristics, so differences between them are observational.";
        return
        [
            .. coefficients.Under("Covariates"),
            .. fit.Subgroups.Count > 0 ? Subgroups(fit) : [],
            new Paragraph(Words.Sentences(scope, Caution)),
        ];
    }

    private static Block[] Subgroups(Fitted fit) =>
        [
            new Heading("Subgroups"),
            Grid.Of(from effect in fit.Effects from column in effect.Subgroups from level in column.Value select (effect, column, level))
                .Left("Characteristic", row => row.column.Key)
                .Left("Level", row => row.level.Name)
                .Left("Treatment", row => fit.IsNetwork ? NetworkWords.Name(row.effect) : null)
                .Right("Hazard ratio", row => row.level.HazardRatio.ToString()),
            Grid.Of(fit.Contrasts)
                .Left("Characteristic", pair => pair.Column)
                .Left("Level", pair => pair.Level)
                .Left("Against", pair => pair.Against)
                .Right("Ratio of hazard ratios", pair => pair.LogRatio.Exp().ToString()) with
            {
                Caption = "Differences between subgroups",
            },
            new Paragraph(
                $"The levels are shrunk towards one another by the prior {Words.Prior(fit.Priors[PriorNames.Subgroup])} on their offsets, "
                    + "the more so the fewer their events."
            )
            {
                Advice = "Judge a difference by the ratio between the levels, not by their own intervals.",
            },
        ];
}
