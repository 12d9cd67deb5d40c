using HazardMeta.Data;
using HazardMeta.IO.Settings;

namespace HazardMeta.Reports.Wording;

/// <summary>Words a warning for the reader of a report, who has never seen the tool or the files: the finding stays, and the remedy goes.</summary>
internal static class ReaderWords
{
    // Null for what bears on no figure.
    private static readonly Dictionary<string, string?> Reworded = new()
    {
        ["setting-unused"] = null,
        ["prior-unused"] = null,
        ["map-prior-unused"] = null,
        ["history-unused"] = null,
        ["tree-depth"] = null,
        ["divergences"] = null,
        ["sensitivity-unreliable"] = null,
        ["columns-unread"] = null,
        ["second-stage-within"] =
            "The probabilities of harm and the flags come from the comparisons within trials, without borrowing, covariates or subgroups.",
        ["not-converged"] = "The sampler did not converge, so the figures must not be relied on.",
        ["weak-baseline-prior"] =
            "Few trials inform the baseline hazards, so any prior of theirs that was not chosen beforehand was centred on the crude rate in these data.",
        ["equal-follow-up"] = "The length of follow-up was not available, and was taken as equal in all arms.",
        ["ratios-as-reported"] = "The reported hazard ratios entered as they stood, whatever was assumed of the other trials.",
        ["frailty-without-dropout"] = "Without counts of drop-outs, the frailty cannot allow for drop-out that depends on the event.",
        ["registry-leavers"] =
            "The registry counts as drop-outs those who did not complete the study. Events are often counted only while on the drug, which more patients stop, so the time lost may be understated.",
    };

    /// <summary>Empty if it is nothing to a reader.</summary>
    public static string Of(Notice warning)
    {
        if (Reworded.TryGetValue(warning.Code, out string? own))
        {
            return own ?? "";
        }

        string place = warning.Location is { Trial: not null } location ? $"In the trial {location.InStudy}, " : "";
        return warning.Scope + place + CommandLineWords.Of(warning.Found);
    }
}
