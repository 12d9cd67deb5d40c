using System.Text.RegularExpressions;
using HazardMeta.Data;

namespace HazardMeta.Reports.Wording;

/// <summary>Turns what is said to the tool's user into what is said to a reader who has never seen it: the facts stay, and the advice goes.</summary>
internal static partial class ReaderWords
{
    private const string Advice =
        "(?i:add|give|use|check|compare|look|report|refit|run|fill|lower|consider|choose|judge|read|name|try|join|spell|pick|delete|say|drop|do not|derive|state|correct|see|leave|keep) ";

    // Null for what bears on no figure.
    private static readonly Dictionary<string, string?> Reworded = new()
    {
        ["setting-unused"] = null,
        ["prior-unused"] = null,
        ["map-prior-unused"] = null,
        ["history-unused"] = null,
        ["within-by-default"] = null,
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
        ["frailty-without-dropout"] = "Without counts of early leavers, the frailty cannot allow for drop-out that depends on the event.",
        ["registry-leavers"] =
            "The registry counts as early leavers those who did not complete the study. Events are often counted only while on the drug, which more patients stop, so the time lost may be understated.",
    };

    /// <summary>Empty if it is nothing to a reader.</summary>
    public static string Of(Notice warning) =>
        Reworded.TryGetValue(warning.Code, out string? own) ? own ?? ""
        : warning.Code is "controls-pooled" or "treatments-pooled" && warning.Message.Split(" are pooled as one ") is [var labels, _]
            ? $"Different {warning.Code.Split('-')[0]} were pooled as one: {labels}."
        : warning.Code == "arms-pooled" && warning.Message.Split("are pooled, each counted once: ") is [var arms, var pooled]
            ? $"The following {arms.ToLowerInvariant()}were pooled, and each was counted once: {pooled}"
        : Of(warning.Message);

    public static string Of(string text) =>
        Words.Sentences(
            SentenceEnd()
                .Split(text)
                .Select(sentence =>
                {
                    // The pieces are clauses and, between them, what joins them.
                    string[] pieces = ClauseEnd().Split(sentence);
                    int advice = Array.FindIndex(pieces, IsAdvice().IsMatch);
                    return advice < 0 ? sentence
                        : advice == 0 ? null
                        : string.Concat(pieces[..(advice - 1)]) + ".";
                })
                .Select(sentence =>
                    sentence is null
                        ? null
                        : Symbol()
                            .Replace(sentence, match => match.Value switch
                                {
                                    "y is " => "The number of events is ",
                                    " y " => " the number of events ",
                                    " z " => " the early leavers ",
                                    " n " => " number of patients ",
                                    " tau " => " the time given ",
                                    _ => "",
                                })
                )
        );

    [GeneratedRegex(@"(?<=\.) (?=[A-Z`'-])")]
    private static partial Regex SentenceEnd();

    [GeneratedRegex(@"([;:] )")]
    private static partial Regex ClauseEnd();

    [GeneratedRegex(
        $@"^{Advice}|^(?i:if|to|until) .*, {Advice}|`\w+\.\w+|`hazmeta|(?:^| )--[a-z]|\ba column\b|\bJSON\b|^The time to onset decides"
    )]
    private static partial Regex IsAdvice();

    [GeneratedRegex(@" \([nyzm]\)|^y is | (?:y|z|n|tau) (?!=)")]
    private static partial Regex Symbol();
}
