using HazardMeta.Analysis;
using HazardMeta.Networks;

namespace HazardMeta.Reports.Wording;

/// <summary>How a network's treatments and pairs are named, in text and in figures.</summary>
internal static class NetworkWords
{
    public const string PriorMark = "†",
        PriorNote = $"{PriorMark} rests on the prior: the events leave the ratio unbounded on at least one side.";

    public static string Marked(string text, bool restsOnPrior) => restsOnPrior ? $"{text} {PriorMark}" : text;

    public static string Name(TreatmentResult treatment) =>
        Marked(treatment.UsualDose is { } dose ? $"{treatment.Name} {dose}" : treatment.Name, treatment.RestsOnPrior);

    /// <summary>A sentence, after a space, on the doses and the values at which the ratios hold; empty without either.</summary>
    public static string Where(Fitted fit) =>
        new[]
        {
            fit.Effects.Any(each => each.DoseResponse is not null)
                ? "at the usual dose, which is the median over a treatment's arms"
                : null,
            Words.AverageTrial(fit),
        }
            .OfType<string>()
            .ToList()
            is [_, ..] places
            ? $" The ratios are {string.Join(", and ", places)}."
            : "";

    public static string Title(Fitted fit, Names names) =>
        $"{Words.Capital(names.Outcome ?? "an adverse event")} with {Words.Count(fit.Plan.Treatments.Length, "treatment")}, against {fit.Control}";

    /// <summary>The pairs by the places of their treatments, the later one first.</summary>
    public static Func<int, int, NetworkComparison> Pairs(NetworkResult network)
    {
        var pairs = network.Comparisons.ToDictionary(pair => (pair.Treatment, pair.Control));
        return (row, column) => pairs[(network.Treatments[row].Name, network.Treatments[column].Name)];
    }
}
