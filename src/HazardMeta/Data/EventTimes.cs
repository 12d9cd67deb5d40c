namespace HazardMeta.Data;

/// <summary>When events happen: how a patient's event hazard changes with time. The hazard ratio is the same throughout.</summary>
/// <param name="Shape">The fixed Weibull shape, or null to estimate one for all trials. It is 1 for a constant hazard, and for <see cref="Immediate"/> and piecewise ones.</param>
public sealed record EventTimes(double? Shape)
{
    private const int MostPieces = 50;
    private const string Choices =
        "Use unknown, exponential, observed, immediate, early(2 weeks), piecewise(0=5, 3 months=1), weibull (to estimate the shape) or a fixed shape such as weibull(1.5).";

    // What is no Weibull is known by its text, so that equal timings are equal records.
    private string? Text { get; init; }

    // The piecewise hazard that observed times turned out to be.
    private string? Seen { get; init; }

    /// <summary>The mixture, with equal weights, of the answers for events that come at once, at a constant hazard, and late. It is the default within trials.</summary>
    public static EventTimes Unknown { get; } = new(1.0) { Text = "unknown" };

    /// <summary>A constant hazard.</summary>
    public static EventTimes Exponential { get; } = new(1.0);

    /// <summary>Every event comes before anybody leaves, so follow-up and drop-outs play no part.</summary>
    public static EventTimes Immediate { get; } = new(1.0) { Text = "immediate" };

    /// <summary>A piecewise hazard that is estimated from the trials with patients' own times, and taken as known for the others.</summary>
    public static EventTimes Observed { get; } = new(1.0) { Text = "observed" };

    /// <summary>A hazard that rises in proportion to time, which stands for late events.</summary>
    internal static EventTimes Late { get; } = new(2.0);

    internal bool IsConstant => this == Exponential;

    internal bool IsUnknown => this == Unknown;

    internal bool IsImmediate => this == Immediate;

    internal bool IsObserved => Text == Observed.Text;

    /// <summary>For observed times that have been estimated, the piecewise hazard; and else these.</summary>
    internal EventTimes Plain => Seen is null ? this : new(1.0) { Text = Seen };

    /// <summary>The relative level of a piecewise hazard from each time on; empty for any other.</summary>
    internal (Duration From, double Level)[] Steps =>
        (Seen ?? Text)?.TrimEnd(')').Split('(') switch
        {
            ["early", var median] when Duration.Parse(median) is var onset => [(new(0), 1), (onset with { Length = 2 * onset.Length }, 0)],
            ["piecewise", var steps] => ReadSteps(steps),
            _ => [],
        };

    /// <summary>Events that come at a constant rate until twice the median time to onset, and not after.</summary>
    /// <exception cref="InputException">The time is not positive.</exception>
    public static EventTimes Early(Duration medianOnset) =>
        medianOnset.Length is >= 1e-9 and <= 1e9
            ? new(1.0) { Text = $"early({medianOnset})" }
            : throw new InputException(
                $"early({medianOnset}) needs the median time to onset, which must be above 0, as in early(2 weeks)."
            );

    /// <summary>A hazard at these relative levels from each time on. The first time is 0, and a level may be 0.</summary>
    /// <exception cref="InputException">The times do not rise from 0, or a level is negative, or all are 0.</exception>
    public static EventTimes Piecewise(params IReadOnlyList<(Duration From, double Level)> steps)
    {
        string text =
            $"piecewise({string.Join(", ", steps.Select(step => Invariant($"{(step.From.Length == 0 ? new(0) : step.From)}={step.Level}")))})";
        var later = steps.Skip(1).Select(step => step.From).ToList();
        double[] starts = [.. steps.Select(step => step.From.Length * (step.From.Unit?.InYears() ?? 1))];
        string? problem =
            starts is not [0, ..] ? "it must start at time 0"
            : steps.Count > MostPieces ? Invariant($"it has more than {MostPieces} pieces")
            : later.DistinctBy(from => from.Unit is null).Count() > 1 ? "some of its times have a unit, and some have none"
            : !starts.Zip(starts[1..]).All(pair => pair.First < pair.Second && pair.Second <= 1e9) ? "its times must rise"
            : !steps.All(step => step.Level is 0 or (>= 1e-9 and <= 1e9)) || steps.All(step => step.Level == 0)
                ? "its levels must be 0 or positive (from 1e-9 to 1e9), and not all 0"
            : null;
        return problem is null
            ? new(1.0) { Text = text }
            : throw new InputException($"{text} cannot be used: {problem}. Write it as in piecewise(0=20, 1 month=3, 6 months=1).");
    }

    /// <summary>Reads <c>unknown</c>, <c>exponential</c>, <c>observed</c>, <c>immediate</c>, <c>early(2 weeks)</c>, <c>piecewise(0=5, 3 months=1)</c>, <c>weibull</c> or <c>weibull(K)</c>.</summary>
    /// <exception cref="InputException">The text is none of them.</exception>
    public static EventTimes Parse(string text) =>
        text.Trim().ToLowerInvariant().Split('(', StringSplitOptions.TrimEntries) switch
        {
            ["unknown"] => Unknown,
            ["exponential"] => Exponential,
            ["immediate"] => Immediate,
            ["observed"] => Observed,
            ["early", [.. var median, ')']] => Early(Duration.Parse(median)),
            ["piecewise", [.. var steps, ')']] => Piecewise(ReadSteps(steps)),
            ["weibull"] => new EventTimes((double?)null),
            ["weibull", [.. var number, ')']]
                when double.TryParse(number, NumberStyles.Float, CultureInfo.InvariantCulture, out double shape) => new(shape),
            _ => throw new InputException($"'{text}' is not a choice here. {Choices}"),
        };

    /// <summary>The form that <see cref="Parse"/> reads.</summary>
    public override string ToString() =>
        Text
        ?? Shape switch
        {
            null => "weibull",
            1 => "exponential",
            _ => Invariant($"weibull({Shape})"),
        };

    /// <summary>These pieces as the observed times.</summary>
    internal EventTimes AsObserved() => Observed with { Seen = Text };

    /// <summary>The same with this unit for its bare times.</summary>
    internal EventTimes In(TimeUnit? unit) =>
        Steps is [_, ({ Unit: null }, _), ..] steps && unit is not null
            ? Piecewise([.. steps.Select(step => (step.From with { Unit = unit }, step.Level))])
            : Plain;

    private static (Duration From, double Level)[] ReadSteps(string text) =>
        Array.ConvertAll(text.Split(',', StringSplitOptions.TrimEntries), step =>
            step.Split('=') is [var from, var level]
            && double.TryParse(level, NumberStyles.Float, CultureInfo.InvariantCulture, out double value)
                ? (Duration.Parse(from), value)
                : throw new InputException(
                    $"'{step}' is not a piece of a hazard. Write each as TIME=LEVEL, with a point for decimals, as in piecewise(0=20, 1 month=3, 6 months=1)."
                )
        );
}
