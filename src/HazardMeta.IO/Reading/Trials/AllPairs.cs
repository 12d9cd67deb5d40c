using HazardMeta.Data;

namespace HazardMeta.IO.Reading;

/// <summary>A trial of three or more arms that gives a ratio for every pair, as R's netmeta wants. The pairs fix the ratios' covariance.</summary>
internal static class AllPairs
{
    // Ratios that are printed to two places, or that come from a model for each pair, add up only roughly.
    private const double Slack = 0.5;

    /// <summary>The trial with its ratios against one arm alone; as it is, if it is not of that kind.</summary>
    public static TrialRecords Reduce(TrialRecords trial, List<Problem> problems)
    {
        string[] labels = [.. trial.Arms.Select(arm => arm.Label).Distinct(StringComparer.OrdinalIgnoreCase)];
        if (
            labels.Length < 3
            || trial.Arms.Count != labels.Length * (labels.Length - 1)
            || trial.Arms.Exists(arm => arm.Arm.Events is not null || arm.Problems.Count > 0)
        )
        {
            return trial;
        }

        // Each pair both ways round.
        var pairs = new Dictionary<(string, string), (ArmRecord Own, ArmRecord Against, ReportedRatio Ratio)>();
        static (string, string) Key(string one, string other) => (one.ToUpperInvariant(), other.ToUpperInvariant());
        foreach (var row in trial.Arms.GroupBy(arm => arm.Line))
        {
            if (
                row.ToList() is not [{ Arm.Ratio: { } ratio } first, var second]
                || !pairs.TryAdd(Key(first.Label, second.Label), (first, second, ratio))
                || !pairs.TryAdd(Key(second.Label, first.Label), (second, first, ratio with { Log = -ratio.Log }))
            )
            {
                return trial;
            }
        }

        string comparator = labels.MaxBy(label =>
            (ControlNames.IsUsualControl(label), trial.Arms.Count(arm => arm.Label == label && arm.Side == Side.Control))
        )!;
        var kept = labels.Where(label => label != comparator).Select(label => pairs[Key(label, comparator)]).ToList();
        var triangles = kept.SelectMany(
                (one, i) =>
                    kept.Skip(i + 1)
                        .Select(other => (One: one.Ratio, Other: other.Ratio, Between: pairs[Key(one.Own.Label, other.Own.Label)].Ratio))
            )
            .ToList();

        // var(a − b) = var(a) + var(b) − 2 cov(a, b).
        double shared = triangles.Average(each => (1 / each.One.Precision + 1 / each.Other.Precision - 1 / each.Between.Precision) / 2);
        if (
            triangles.Exists(each => Math.Abs(each.One.Log - each.Other.Log - each.Between.Log) > Slack * each.Between.StandardError + 0.02)
            || shared <= 0
            || kept.Exists(pair => shared >= 1 / pair.Ratio.Precision)
        )
        {
            problems.Add(
                trial.Problem(
                    trial.Arms,
                    $"it has a ratio for every pair of its arms, but they or their errors do not fit together. Check which way round each is, or keep only those against '{comparator}'."
                )
            );
        }

        return trial with
        {
            Arms =
            [
                .. kept.SelectMany(pair =>
                    new[]
                    {
                        pair.Own with
                        {
                            Side = Side.Treatment,
                            IsBlank = false,
                            Arm = pair.Own.Arm with { Ratio = pair.Ratio with { Shared = shared } },
                        },
                        pair.Against with
                        {
                            Side = Side.Control,
                            Arm = pair.Against.Arm with { Ratio = null },
                        },
                    }
                ),
            ],
        };
    }
}
