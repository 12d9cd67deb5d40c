using HazardMeta.Analysis;
using HazardMeta.Data;
using HazardMeta.Priors;

namespace HazardMeta.Sensitivity;

/// <summary>One setting and the values to try for it.</summary>
/// <param name="Name">A prior's name, <c>model</c>, <c>anchor</c>, <c>borrow</c>, <c>map-weight</c>, <c>frailty</c>, <c>event-times</c> or <c>dose-curve</c>.</param>
/// <param name="Values">Its values, written as on the command line.</param>
public sealed record Variation(string Name, IReadOnlyList<string> Values)
{
    private static readonly string[] Names =
    [
        "model",
        "anchor",
        "borrow",
        "map-weight",
        "frailty",
        "event-times",
        "dose-curve",
        .. PriorNames.All,
    ];

    /// <summary>Whether any of its values would, alone, select the paper's model.</summary>
    internal bool AsksForPaper => Name != "anchor" && Values.Any(value => Apply(new(), value).Anchor != Anchor.Within);

    /// <summary>Reads <c>NAME=A;B;C</c>.</summary>
    /// <exception cref="InputException">The name or a value is wrong.</exception>
    public static Variation Parse(string text)
    {
        var variation =
            text.Split('=', 2, StringSplitOptions.TrimEntries) is [var name, var values]
            && values.Split(';', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries) is [_, ..] list
                ? new Variation(name.ToLowerInvariant(), list)
                : throw new InputException($"'{text}' cannot be read. Write it as 'NAME=A;B;C', in quotes, such as 'model=random;common'.");
        InputException.ThrowIfAny([.. list.SelectMany(value => variation.Apply(new AnalysisSettings(), value).FindProblems())]);
        return variation;
    }

    /// <summary>The form that <see cref="Parse"/> reads.</summary>
    public override string ToString() => $"{Name}={string.Join(';', Values)}";

    internal AnalysisSettings Apply(AnalysisSettings settings, string value) =>
        Name switch
        {
            "model" => settings with { Model = Spelling.Parse<EffectModel>(value) },
            "dose-curve" => settings with { DoseCurve = Spelling.Parse<DoseCurve>(value) },
            "anchor" when Spelling.Parse<Anchor>(value) is not Anchor.Within and var anchor => settings.OfPaper(anchor),
            "anchor" => settings with { Anchor = Anchor.Within },
            "borrow" => settings with { Borrow = Spelling.Parse<BorrowingKind>(value) },
            "map-weight" => settings with { MapWeight = Number(value, "a weight") },
            "frailty" => settings with { Frailty = Number(value, "a variance") },
            "event-times" => settings with { EventTimes = EventTimes.Parse(value) },
            _ when Names.Contains(Name) => settings.WithPrior(Name, Prior.Parse(value)),
            _ => throw new InputException($"'{Name}' cannot be varied.{Spelling.Suggest(Name, Names)}"),
        };

    /// <summary>The setting of the main analysis that this replaces in every analysis; null for a prior that it does not have.</summary>
    internal Unused? Replaces(AnalysisSettings main)
    {
        const string Reason = "it is varied, and the values to try take its place";
        return Name switch
        {
            "model" => new(Mention.Model, main.Model == EffectModel.Random, Reason),
            "dose-curve" => new(Mention.DoseCurve, main.DoseCurve == DoseCurve.Emax, Reason),
            "anchor" => new(Mention.Anchor, main.StatedAnchor is null, Reason),
            "borrow" => new(Mention.Borrow, main.Borrow is null, Reason),
            "map-weight" => new(Mention.MapWeight, main.MapWeight == new AnalysisSettings().MapWeight, Reason),
            "frailty" => new(Mention.Frailty, main.Frailty == 0, Reason),
            "event-times" => new(Mention.EventTimes, main.StatedEventTimes is null, Reason),
            _ => main.Priors.ContainsKey(Name) ? new(Mention.Priors, false, Reason) { Part = $"for {Name}" } : null,
        };
    }

    private static double Number(string text, string kind) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double value)
            ? value
            : throw new InputException($"'{text}' is not {kind}. Write it with a point, as in 0.8.");
}

/// <summary>One planned analysis of a grid.</summary>
internal sealed record GridPoint(string Group, string Label, AnalysisSettings Settings)
{
    /// <summary>Points with the same text here differ in their frailty alone; it names their other varied settings.</summary>
    public string? FrailtySeries { get; init; }
}

/// <summary>Lays out the analyses of a sensitivity grid.</summary>
internal static class SensitivityGrid
{
    public const int MostAnalyses = 1000;

    /// <summary>Plans the crossed variations or, without any, the usual grid around the main analysis, less what these data do not allow.</summary>
    /// <exception cref="InputException">The main analysis, or a combination that was asked for, does not suit the data.</exception>
    public static (List<(GridPoint Point, AnalysisPlan Plan)> Planned, List<Notice> Skipped) Plan(
        AnalysisSettings main,
        IReadOnlyList<Variation>? variations,
        Func<AnalysisSettings, AnalysisPlan> plan
    )
    {
        bool crossed = variations is [_, ..];
        var planned = new List<(GridPoint, AnalysisPlan)>();
        var skipped = new List<Notice>();
        foreach (var point in crossed ? Cross(main, variations!) : OneAtATime(plan(main)))
        {
            try
            {
                planned.Add((point, plan(point.Settings)));
            }
            catch (InputException exception) when (!crossed)
            {
                skipped.Add(new("analysis-skipped", $"{point.Group} ({point.Label}) is left out.", exception.Faults[0].Message));
            }
            catch (InputException exception)
            {
                throw new InputException([
                    .. exception.Faults.Select(problem =>
                        problem.Within(
                            $"In the analysis with {(point.Label.StartsWith(point.Group, StringComparison.Ordinal) ? "" : point.Group + ", ")}{point.Label}"
                        )
                    ),
                ]);
            }
        }

        return (planned, skipped);
    }

    /// <summary>Every combination, with the first variation changing slowest.</summary>
    private static List<GridPoint> Cross(AnalysisSettings main, IReadOnlyList<Variation> variations)
    {
        if (variations.GroupBy(variation => variation.Name).FirstOrDefault(same => same.Count() > 1) is { } twice)
        {
            throw new InputException(
                $"{Mention.Variations} names {twice.Key} twice. Give all its values in one, with semicolons between them."
            );
        }

        if (variations.Aggregate(1.0, (size, variation) => size * variation.Values.Count) is > MostAnalyses or 0)
        {
            throw new InputException(Invariant($"A grid must have 1 to {MostAnalyses} analyses. Vary fewer settings at once."));
        }

        List<(string[] Parts, AnalysisSettings Settings)> points = [([], main)];
        foreach (var variation in variations)
        {
            points =
            [
                .. points.SelectMany(point =>
                    variation.Values.Select(value =>
                        ((string[])[.. point.Parts, $"{variation.Name} = {value}"], variation.Apply(point.Settings, value))
                    )
                ),
            ];
        }

        return
        [
            .. points.Select(point =>
                (
                    point.Parts.Length == 1
                        ? new GridPoint(variations[0].Name, point.Parts[0], point.Settings)
                        : new GridPoint(point.Parts[0], string.Join(", ", point.Parts[1..]), point.Settings)
                ) with
                {
                    FrailtySeries = variations.Any(variation => variation.Name == "frailty")
                        ? string.Join(", ", point.Parts.Where((_, i) => variations[i].Name != "frailty"))
                        : null,
                }
            ),
        ];
    }

    private static bool TimingsMatter(AnalysisPlan plan)
    {
        try
        {
            return new TimingShifts(plan).MatterForAny;
        }
        catch (InputException)
        {
            return false;
        }
    }

    /// <summary>The main analysis, then one change at a time. Where a change forces another, its label says so.</summary>
    private static IEnumerable<GridPoint> OneAtATime(AnalysisPlan plan)
    {
        var (main, hasLeavers) = (plan.Settings, plan.UsesLeavers);
        bool hasHistory = plan.Intake.Comparison?.HistoricalArms.Count > 0 || main.MapPrior is not null,
            hasBaselines = !plan.IsNetwork && plan.Forms.Any(form => form.HasBaseline());
        yield return new("Main analysis", "as specified", main) { FrailtySeries = "" };
        var otherModel = main.Model == EffectModel.Random ? EffectModel.Common : EffectModel.Random;
        yield return new("Model", otherModel == EffectModel.Common ? "common effect" : "random effects", main with { Model = otherModel });

        foreach (
            var prior in new[] { PriorChoice.DefaultEffect, Prior.Cauchy(0, 0.37) }.Where(prior =>
                prior != main.Priors.GetValueOrDefault(PriorNames.Effect, PriorChoice.DefaultEffect)
            )
        )
        {
            yield return new("Effect prior", prior.ToString(), main.WithPrior(PriorNames.Effect, prior));
        }

        foreach (double scale in main.Model == EffectModel.Random ? [0.1, 0.5, HazardPrior.WeakScale, 100] : Array.Empty<double>())
        {
            var prior = Prior.HalfNormal(scale);
            if (prior != main.Priors.GetValueOrDefault(PriorNames.Heterogeneity, PriorChoice.DefaultHeterogeneity))
            {
                yield return new(
                    "Heterogeneity prior",
                    scale == HazardPrior.WeakScale ? "half-normal(log 10)" : prior.ToString(),
                    main.WithPrior(PriorNames.Heterogeneity, prior)
                );
            }
        }

        foreach (var curve in Enum.GetValues<DoseCurve>().Where(curve => plan.Curved is not [] && curve != main.DoseCurve))
        {
            yield return new("Dose curve", curve.Keyword(), main with { DoseCurve = curve });
        }

        bool borrows = main.Borrow != BorrowingKind.None;
        var alone = main with { Borrow = BorrowingKind.None, MapPrior = null };
        foreach (var anchor in Enum.GetValues<Anchor>().Where(anchor => hasBaselines && anchor != main.Anchor))
        {
            var other = anchor == Anchor.Within ? alone with { Anchor = anchor } : alone.OfPaper(anchor);
            string timing =
                other.EventTimes == main.EventTimes ? ""
                : other.EventTimes.IsUnknown ? ", timing unknown"
                : ", constant hazard";
            yield return new("Anchor", anchor.Keyword() + timing + (borrows ? ", without borrowing" : ""), other);
        }

        foreach (double frailty in new[] { 0, 0.5 }.Where(frailty => hasLeavers && frailty != main.Frailty && !main.EventTimes.IsObserved))
        {
            // A frailty needs a constant hazard, so beside an unknown timing it starts no series with the main analysis.
            bool isUnknown = main.EventTimes.IsUnknown;
            yield return new(
                "Frailty",
                Invariant($"variance {frailty}{(isUnknown ? ", constant hazard" : "")}"),
                main with
                {
                    Frailty = frailty,
                    EventTimes = isUnknown ? EventTimes.Exponential : main.EventTimes,
                }
            )
            {
                FrailtySeries = isUnknown ? null : "",
            };
        }

        if (borrows)
        {
            yield return new("Borrowing", "none", alone);
        }

        foreach (var kind in hasHistory ? [BorrowingKind.NonStratified, BorrowingKind.Stratified] : Array.Empty<BorrowingKind>())
        {
            foreach (double weight in new[] { 0, 0.5, 0.8, 1 }.Where(weight => kind != main.Borrow || weight != main.MapWeight))
            {
                yield return new(
                    "Borrowing",
                    Invariant($"{kind.Keyword()}, weight {weight}{(main.Anchor == Anchor.Control ? "" : ", control anchor")}"),
                    main.OfPaper(Anchor.Control) with
                    {
                        Borrow = kind,
                        MapWeight = weight,
                    }
                );
            }
        }

        if (plan.TakesObservedTimes)
        {
            yield return new("Event times", "constant", main with { EventTimes = EventTimes.Exponential });
        }

        if (TimingsMatter(plan))
        {
            if (main.EventTimes.IsUnknown)
            {
                yield return new("Event times", "constant", main with { EventTimes = EventTimes.Exponential });
            }

            foreach (var other in new[] { plan.Immediate.Settings, plan.Late.Settings }.Where(other => other.EventTimes != main.EventTimes))
            {
                yield return new(
                    "Event times",
                    $"{(other.EventTimes.IsImmediate ? "immediate" : $"late, {other.EventTimes}")}{(main.Anchor == Anchor.Within ? "" : ", within trials")}{(main.Frailty > 0 ? ", without frailty" : "")}",
                    other with
                    {
                        Seed = main.Seed,
                        Draws = main.Draws,
                        Risk = main.Risk,
                        Horizon = other.EventTimes.IsImmediate ? null : main.Horizon,
                    }
                );
            }
        }
    }
}
