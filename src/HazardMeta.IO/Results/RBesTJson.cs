using System.Text.Json.Nodes;
using HazardMeta.Analysis;
using HazardMeta.Borrowing;
using HazardMeta.Data;
using HazardMeta.Priors;

namespace HazardMeta.IO;

/// <summary>A MAP prior on the scale of risk, as the R package RBesT reads it with <c>read_mix_json</c>.</summary>
public static class RBesTJson
{
    /// <summary>The risk's betas, and last a uniform robust part, unless <paramref name="weight"/> is 1.</summary>
    /// <param name="risk">The prior.</param>
    /// <param name="weight">The weight of all but the robust part, from 0 to 1.</param>
    public static string Write(NewArmRisk risk, double weight)
    {
        InputException.ThrowIfAny(new AnalysisSettings { MapWeight = weight }.FindProblems());
        (string Name, BetaComponent Beta)[] all =
        [
            .. risk.Mixture.Select((part, i) => (Invariant($"comp{i + 1}"), part with { Weight = weight * part.Weight })),
            ("robust", new(1 - weight, 1, 1)),
        ];
        var parts = Array.FindAll(all, part => part.Beta.Weight > 0);
        static JsonArray Texts(params IEnumerable<string> texts) => [.. texts.Select(text => (JsonNode)text)];
        static JsonArray Numbers(params IEnumerable<double> numbers) => [.. numbers.Select(number => (JsonNode)number)];
        var (parameters, names) = (Texts("w", "a", "b"), Texts(parts.Select(part => part.Name)));
        return new JsonObject
        {
            ["meta"] = new JsonObject
            {
                ["dim"] = Numbers(3, parts.Length),

                // Two arrays of one length would be read as a matrix.
                ["dimnames"] =
                        parts.Length == 3
                            ? new JsonObject { ["param"] = parameters, ["component"] = names }
                            : new JsonArray(parameters, names),
                ["link"] = Texts("identity"),
                ["class"] = Texts("betaMix", "mix"),
                ["likelihood"] = Texts("binomial"),
            },
            ["comp"] = new JsonArray(
                    Numbers(parts.Select(part => part.Beta.Weight)),
                    Numbers(parts.Select(part => part.Beta.A)),
                    Numbers(parts.Select(part => part.Beta.B))
                ),
        }.ToJsonString() + "\n";
    }
}
