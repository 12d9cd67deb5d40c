using HazardMeta.Data;
using HazardMeta.Diagnostics;
using HazardMeta.Model;

namespace HazardMeta.Analysis;

/// <summary>The doses of one treatment.</summary>
/// <param name="Usual">The median over its arms.</param>
/// <param name="Tried">Those of its arms, from the lowest.</param>
internal sealed record DoseRange(Dose Usual, double[] Tried)
{
    /// <summary>Those that were asked for.</summary>
    public double[] Asked { get; init; } = [];

    public bool HasCurve => Tried.Length > 1;
}

/// <summary>Checks a network's doses, and puts them on the scale of each treatment's usual one.</summary>
internal static class DoseRules
{
    /// <exception cref="InputException">A dose is missing or in another unit, or the curves have no control to start from.</exception>
    public static Intake Apply(Intake intake)
    {
        var data = intake.Network!;
        if (!data.HasDoses)
        {
            return intake;
        }

        var problems = new List<Phrase>();
        DoseRange?[] ranges =
        [
            null,
            .. Enumerable.Range(1, intake.Treatments.Length - 1).Select(treatment => Range(intake, treatment, problems)),
        ];
        InputException.ThrowIfAny(problems);
        string reference = intake.Treatments[0];
        bool hasCurves = Array.Exists(ranges, range => range?.HasCurve == true);
        InputException.ThrowIfAny(
            data.Control is { } control
            && control != reference
            && intake.Treatments.Contains(control)
            && (hasCurves || data.Under(reference).DistinctBy(arm => arm.Dose).Count() > 1)
                ?
                [
                    $"Every curve starts from the reference at dose 0, so that must be the control, '{control}'. Remove {Mention.Reference}; the league table has every pair.",
                ]
            : data.IsOneDrug && !hasCurves
                ?
                [
                    $"A curve needs two doses or more, and '{intake.Treatments[1]}' has only {ranges[1]?.Usual.ToString() ?? "0"}, in {Spelling.List(data.Trials.Select(trial => trial.Name))}. Remove {Mention.Dose}.",
                ]
            : []
        );
        double Relative((int Treatment, ModelArm Arm) item) =>
            ranges[item.Treatment] is { } range ? item.Arm.Dose!.Amount / range.Usual.Amount : 1;
        return intake with
        {
            Doses = ranges,
            Trials = Array.ConvertAll(intake.Trials, trial =>
                trial with
                {
                    Arms = Array.ConvertAll(trial.Arms, item => (item.Treatment, item.Arm with { RelativeDose = Relative(item) })),
                }
            ),
            Warnings =
            [
                .. !hasCurves ? [new("setting-unused", $"{Mention.Dose} changed nothing: no treatment has two doses.")]
                : data.Under(reference).Any(arm => arm.Dose?.Amount > 0)
                    ?
                    [
                        new(
                            "control-has-dose",
                            $"The doses of '{reference}' play no part, since it is the control. Each curve assumes that its treatment at dose 0 is the same as '{reference}', which is right only if the treatment is given on top of it."
                        )
                        {
                            Treatments = [reference],
                        },
                    ]
                : Array.Empty<Notice>(),
                .. intake.Warnings,
            ],
        };
    }

    /// <summary>Reads where the ratios are wanted: into the moderators, and into the curves.</summary>
    /// <exception cref="InputException">An entry names neither.</exception>
    public static (Moderator[] Moderators, DoseRange?[] Doses) At(Intake intake, Moderator[] moderators)
    {
        DoseRange?[] doses = [.. intake.Doses];
        var problems = new List<Phrase>();
        foreach (string entry in intake.Network is null ? [] : intake.Settings.At)
        {
            int split = entry.LastIndexOf('=');
            string name = entry[..Math.Max(0, split)].Trim(),
                value = entry[(split + 1)..].Trim();
            Phrase? problem = Spelling.Find(name, moderators.Select(column => column.Column)) is { } column
                ? Move(ref moderators, column, value)
                : Ask(doses, intake.Treatments, name, value);
            if (problem is not null)
            {
                problems.Add(Say($"{Mention.At} '{entry}': {problem}"));
            }
        }

        InputException.ThrowIfAny(problems);
        return (moderators, doses);
    }

    private static string? Move(ref Moderator[] moderators, string name, string value)
    {
        var own = Array.FindAll(moderators, column => column.Column == name);
        string? level = own[0].Level is null ? null : Spelling.Find(value, own.Select(column => column.Level!));
        bool isNumber =
            double.TryParse(value, NumberStyles.Float, CultureInfo.InvariantCulture, out double number) && double.IsFinite(number);
        moderators = Array.ConvertAll(moderators, column => column.Column != name
                ? column
                : column with
                {
                    At =
                        (
                            column.Level is null ? number
                            : column.Level == level ? 1
                            : 0
                        ) - column.Centre,
                });
        return own[0].At is not null ? $"{name} is given twice. Give one value."
            : own[0].Level is null
                ? isNumber ? null
                    : "that is not a number. Write decimals with a point."
            : level is null ? $"no trial has this level.{Spelling.Suggest(value, own.Select(column => column.Level!))}"
            : null;
    }

    private static Phrase? Ask(DoseRange?[] doses, string[] treatments, string name, string value)
    {
        int[] curved =
        [
            .. Enumerable
                .Range(0, doses.Length)
                .Where(treatment =>
                    doses[treatment]?.HasCurve == true && (name == "" || Spelling.Find(name, [treatments[treatment]]) is not null)
                ),
        ];
        int length = value.TakeWhile(letter => char.IsAsciiDigit(letter) || letter == '.').Count();
        string unit = value[length..].Trim();
        if (curved is [])
        {
            return name == ""
                ? Say($"no treatment has a curve. Give the doses with {Mention.Dose}, or write COLUMN=VALUE for a covariate.")
                : Say(
                    $"'{name}' is neither a covariate, a subgroup nor a treatment with a curve. Name it with {Mention.Covariates} or {Mention.Subgroups}, or check its spelling."
                );
        }

        if (
            !double.TryParse(value[..length], NumberStyles.Float, CultureInfo.InvariantCulture, out double amount)
            || amount is not (>= 1e-12 and <= 1e12)
        )
        {
            return "that is not a dose above 0. Write it as in 150 or '2.5 mg'.";
        }

        Array.ForEach(curved, treatment => doses[treatment] = doses[treatment]! with { Asked = [.. doses[treatment]!.Asked, amount] });
        return Array.Find(curved, treatment => unit != "" && !doses[treatment]!.Usual.HasUnit(unit)) is > 0 and var other
            ? $"the doses of '{treatments[other]}' are {(doses[other]!.Usual.Unit is { } own ? "in " + own : "bare numbers")}. Write it so."
            : null;
    }

    // A treatment of a network that has no dose in any arm, such as an operation, needs none.
    private static DoseRange? Range(Intake intake, int treatment, List<Phrase> problems)
    {
        var (data, name) = (intake.Network!, intake.Treatments[treatment]);
        var arms = intake
            .Trials.SelectMany(
                trial => trial.Arms.Where(item => item.Treatment == treatment),
                (trial, item) => (Trial: trial.Name, item.Arm.Dose)
            )
            .ToList();
        var given = arms.Select(arm => arm.Dose).OfType<Dose>().Where(dose => dose.Amount > 0).ToList();
        string? unit = given.MaxBy(dose => given.Count(other => other.HasUnit(dose.Unit)))?.Unit;
        problems.AddRange(
            arms.Where(arm => arm.Dose is null ? given is not [] || data.IsOneDrug : arm.Dose.Amount > 0 && !arm.Dose.HasUnit(unit))
                .Select(arm =>
                    $"{data.Origin.Describe(arm.Trial)}: "
                    + (
                        arm.Dose is null
                            ? Say($"the dose of '{name}' is missing. Fill it in, or leave the trial out with {Mention.Exclude}.")
                            : $"the dose of '{name}' is {arm.Dose}, and its others are {(unit is null ? "bare numbers" : "in " + unit)}. Write all of a treatment's doses in one unit."
                    )
                )
                .Distinct()
        );
        return given is []
            ? null
            : new(
                new(new SortedDraws([.. given.Select(dose => dose.Amount)]).Quantile(0.5), unit),
                [.. given.Select(dose => dose.Amount).Distinct().Order()]
            );
    }
}
