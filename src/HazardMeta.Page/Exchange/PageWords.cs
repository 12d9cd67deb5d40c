using System.Text.RegularExpressions;
using HazardMeta.Data;
using HazardMeta.IO;

namespace HazardMeta.Page.Exchange;

/// <summary>Words what a message mentions by the page's own controls, and as on the command line where it has none.</summary>
internal static partial class PageWords
{
    /// <summary>Each control's label.</summary>
    public static IReadOnlyDictionary<Mention, string> Labels { get; } =
        new Dictionary<Mention, string>
        {
            [Mention.Model] = "Effects",
            [Mention.Anchor] = "Anchor",
            [Mention.BaselinePriors] = "Prior set",
            [Mention.Borrow] = "Borrowing",
            [Mention.MapWeight] = "MAP weight",
            [Mention.Covariates] = "Covariate",
            [Mention.Subgroups] = "Subgroups",
            [Mention.Prefer] = "Prefer",
            [Mention.EventTimes] = "Event times",
            [Mention.Frailty] = "Frailty",
            [Mention.BaselineRisk] = "Control risk",
            [Mention.Horizon] = "Horizon",
            [Mention.Margins] = "Margin",
            [Mention.Draws] = "Draws",
            [Mention.TimeUnit] = "Time unit",
            [Mention.DecimalMark] = "Decimal mark",
            [Mention.Reference] = "Reference",
            [Mention.Splits] = "Test consistency",
        };

    private static readonly Dictionary<Mention, string> Places = new()
    {
        [Mention.Priors] = "the priors' boxes",
        [Mention.Include] = "the ticks under “Trials”",
        [Mention.Exclude] = "the ticks under “Trials”",
        [Mention.Fit] = "the Result view",
        [Mention.Sensitivity] = "the Sensitivity view",
        [Mention.Screen] = "the Screen view",
        [Mention.Check] = "The Data view",
    };

    public static string Of(string message) =>
        CommandLineWords.Of(Mention.Reword(NamingAColumn().Replace(message, "in the Role menu above it"), Of));

    private static string? Of(Mention mention, string? value) =>
        Labels.TryGetValue(mention, out string? label) ? $"“{label}”{(value is null ? "" : $" set to {value}")}"
        : Places.TryGetValue(mention, out string? place) ? place + (value is null ? "" : $" ({value})")
        : null;

    [GeneratedRegex(@"with --column [\w.-]+=HEADER(?:\. With one row a trial, name the arms' columns with .*? and the like)?")]
    private static partial Regex NamingAColumn();
}
