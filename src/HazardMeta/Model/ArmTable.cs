using HazardMeta.Numerics;

namespace HazardMeta.Model;

/// <summary>
/// Every arm of a model, laid out for vectors. Trial i has lane i, and the trials' k-th arms fill vectors of their own,
/// one position after another. Trials with more arms come first, so that no position has gaps.
/// </summary>
internal sealed class ArmTable
{
    private readonly int[] firstVector,
        trialsAt;

    /// <param name="trials">Each trial's arms, in the model's time, with the index of their treatment.</param>
    /// <param name="sorted">Whether to put the trials in an order that depends on their figures alone, so that the order of a file's rows changes no draw.</param>
    public ArmTable(IEnumerable<(int Treatment, ModelArm Arm)[]> trials, bool sorted = false)
    {
        var given = trials.ToArray();
        var indices = Enumerable.Range(0, given.Length);
        Source = [.. sorted ? indices.Order(Comparer<int>.Create((one, other) => Compare(given[one], given[other]))) : indices];
        var all = Array.ConvertAll(Source, index => given[index]);
        trialsAt = new int[all[0].Length];
        firstVector = new int[trialsAt.Length + 1];
        for (int position = 0; position < trialsAt.Length; position++)
        {
            trialsAt[position] = all.Count(arms => arms.Length > position);
            firstVector[position + 1] = firstVector[position] + Simd.VectorsFor(trialsAt[position]);
        }

        Trials =
        [
            .. all.Select(
                (arms, trial) => arms.Select((arm, position) => new PlacedArm(arm.Arm, arm.Treatment, Slot(position, trial))).ToArray()
            ),
        ];
        All = [.. Enumerable.Range(0, Positions).SelectMany(position => Trials.Take(trialsAt[position]).Select(arms => arms[position]))];
        Forms = [.. Trials.SelectMany(Form.Of)];
    }

    public PlacedArm[][] Trials { get; }

    /// <summary>Each trial's place among the trials as they were given.</summary>
    public int[] Source { get; }

    /// <summary>The trials in the order in which they were given.</summary>
    public PlacedArm[][] AsGiven => [.. Source.Zip(Trials).OrderBy(trial => trial.First).Select(trial => trial.Second)];

    /// <summary>The arms in the order of their slots.</summary>
    public PlacedArm[] All { get; }

    public Form[] Forms { get; }

    /// <summary>The most arms in a trial.</summary>
    public int Positions => trialsAt.Length;

    /// <summary>The vectors that all arms fill. One spare vector follows them.</summary>
    public int Vectors => firstVector[^1];

    public int TrialsAt(int position) => trialsAt[position];

    public int FirstVector(int position) => firstVector[position];

    public int Slot(int position, int trial) => firstVector[position] * Simd.Width + trial;

    public ModelArm[] Under(int treatment) => [.. All.Where(placed => placed.Treatment == treatment).Select(placed => placed.Arm)];

    /// <summary>A value for each arm in its slot, and <paramref name="spare"/> in the other lanes.</summary>
    public Lanes[] Collect(Func<PlacedArm, double> value, double spare = 0)
    {
        var lanes = new Lanes[Vectors];
        lanes.Scalars().Fill(spare);
        foreach (var placed in All)
        {
            lanes.Scalars()[placed.Slot] = value(placed);
        }

        return lanes;
    }

    // Trials of the same treatments stand together, so that a vector of them depends on few effects.
    private static int Compare((int Treatment, ModelArm Arm)[] one, (int Treatment, ModelArm Arm)[] other)
    {
        static IComparable Figures(ModelArm arm) =>
            (
                arm.Patients,
                arm.Events ?? ~arm.EventsAtMost,
                arm.Leavers,
                arm.FatalEvents,
                arm.FollowUp,
                (arm as ExposedArm)?.Exposure ?? (arm as TimedArm)?.Dropout,
                (arm as ContrastArm)?.Estimate.Log,
                (arm as ContrastArm)?.Estimate.StandardError,
                arm.RelativeDose
            );
        return one.Length != other.Length
            ? other.Length - one.Length
            : one.Zip(other, (a, b) => a.Treatment - b.Treatment)
                .Concat(one.Zip(other, (a, b) => Figures(a.Arm).CompareTo(Figures(b.Arm))))
                .FirstOrDefault(order => order != 0);
    }
}
