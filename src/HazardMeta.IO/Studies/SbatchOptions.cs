using HazardMeta.Data;

namespace HazardMeta.IO.Studies;

/// <summary>The user's options for sbatch, sorted by the job that they go to. Some would part the array from its summary if both got them.</summary>
/// <param name="Both">For both jobs.</param>
/// <param name="ArrayOnly">For the array, after which the summary runs anyway.</param>
internal sealed record SbatchOptions(List<string> Both, List<string> ArrayOnly)
{
    // sbatch takes any start of a long name that is no other's, of which these are the shortest.
    private static readonly (string Name, int Shortest, char Letter, bool TakesValue)[] Special =
    [
        ("array", 2, 'a', true),
        ("dependency", 3, 'd', true),
        ("quiet", 2, 'Q', false),
        ("wait", 4, 'W', false),
        ("wrap", 2, ' ', true),
        ("test-only", 2, ' ', false),
    ];

    /// <exception cref="InputException">An option cannot be honoured.</exception>
    public static SbatchOptions Sort(IReadOnlyList<string> options, int shards)
    {
        var sorted = new SbatchOptions([], []);
        for (int i = 0; i < options.Count; i++)
        {
            string[] parts = options[i] is ['-', not '-' and var letter, .. var rest]
                ? [$"-{letter}", .. rest.Length > 0 ? [rest] : Array.Empty<string>()]
                : options[i].Split('=', 2);
            var known = Array.Find(Special, each =>
                parts[0] == $"-{each.Letter}"
                || (parts[0].Length >= 2 + each.Shortest && $"--{each.Name}".StartsWith(parts[0], StringComparison.Ordinal))
            );
            string given = options[i],
                value = parts is [_, var own] ? own
                : known.TakesValue ? options.ElementAtOrDefault(++i) ?? ""
                : "",
                all = Invariant($"1-{shards}");
            switch (known.Name)
            {
                case null:
                    sorted.Both.Add(given);
                    break;
                case "array" when value.Split('%') is [var range, .. var limit] && (range == all || (range == "" && limit is [_])):
                    sorted.ArrayOnly.Add($"--array={all}{value[range.Length..]}");
                    break;
                case "array":
                    throw new InputException(
                        Invariant(
                            $"--sbatch={given}: the array must be {all}, one task for each shard of --slurm {shards}. To run at most 10 at once, give --sbatch=--array={all}%10."
                        )
                    );
                case "dependency":
                    sorted.ArrayOnly.Add($"--dependency={value}");
                    break;
                case "quiet":
                    // sbatch already prints nothing but the job's id, and that is needed.
                    break;
                default:
                    throw new InputException(
                        $"--sbatch={given} cannot be used: the array must be queued at once, with its own script, so that the summary job can be queued after it. Remove it; --print-script shows what is submitted."
                    );
            }
        }

        return sorted;
    }
}
