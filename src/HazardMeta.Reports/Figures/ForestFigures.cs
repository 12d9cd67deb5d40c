using HazardMeta.Analysis;
using HazardMeta.Checks;
using HazardMeta.Data;
using HazardMeta.Diagnostics;
using HazardMeta.Reports.Wording;

namespace HazardMeta.Reports.Figures;

/// <summary>The figures that list hazard ratios.</summary>
internal static class ForestFigures
{
    /// <summary>The name of the plot of subgroups of patients.</summary>
    public const string OfSubgroups = "patient-subgroups";

    public static Figure Forest(FitResult fit, Names? names = null)
    {
        names ??= new();
        var (trials, shares) = (fit.Data.Trials, InformationShares.Of(fit));
        var biases = trials.Select(trial => trial.Characteristics.Values.FirstOrDefault(value => value.IsRiskOfBias)?.Text).ToList();
        var (treatmentName, controlName) = (Words.Cut(names.Treatment, 18), Words.Cut(names.Control, 18));
        bool hasBiases = biases.Exists(bias => bias is not null);
        bool hasExposure = fit.Forms.Contains(Evidence.Exposure);
        bool hasStays = fit.Forms.Contains(Evidence.TimeOnStudy);
        bool hasTimes =
            hasExposure
            || hasStays
            || (fit.Forms.Contains(Evidence.Counts) && (fit.Data.Arms.Any(arm => arm.FollowUp != 1) || fit.Data.TimeUnit is not null));
        bool hasCounts = fit.Data.Arms.Any(arm => arm.TellsOfEvents),
            isMixed = fit.Forms.Distinct().Count() > 1;
        string level = Words.Percent(fit.Settings.Level);
        bool hasLeavers = fit.Model.AllArms.Any(arm => arm.Leavers is not null);
        var own = ClassicalEstimates.OwnHazardRatios(fit);
        string[] Cells(
            string treatment,
            string control,
            string leavers,
            string times,
            string crude,
            string fitted,
            string share = "",
            string bias = ""
        ) =>
            [
                .. hasCounts ? [treatment, control] : Array.Empty<string>(),
                .. hasLeavers ? [leavers] : Array.Empty<string>(),
                .. hasTimes ? [times] : Array.Empty<string>(),
                crude,
                fitted,
                share,
                .. hasBiases ? [bias] : Array.Empty<string>(),
            ];
        IntervalRow Beside(string name, Estimate estimate, Glyph glyph) =>
            new(name, Cells("", "", "", "", "", estimate.ToString()), new Mark(estimate, glyph));
        IntervalRow Single(int i)
        {
            var (trial, fitted) = (trials[i], fit.Trials[i].HazardRatio);
            var crude = own[i];
            string Time(Arm arm) =>
                fit.Forms[i] == Evidence.Exposure ? Words.Number(arm.Exposure!.Value)
                : fit.Forms[i] == Evidence.TimeOnStudy
                    ? ((arm.MeanTime ?? arm.MedianTime ?? arm.Exposure / arm.Patients) is { } stay ? Words.Number(stay) : "NA")
                : arm.HasFollowUp ? Words.Number(arm.FollowUp)
                : "NA";
            string times = !fit.Forms[i].HasBaseline() ? "" : $"{Time(trial.Treatment)} / {Time(trial.Control)}";
            return new(
                trial.Name + (isMixed && fit.Forms[i] != Evidence.Counts ? $" ({fit.Forms[i].Keyword()})" : ""),
                Cells(
                    Words.Events([trial.Treatment]),
                    Words.Events([trial.Control]),
                    fit.Forms[i] is Evidence.TimeOnStudy or Evidence.Patients
                        ? ""
                        : $"{Words.Leavers([trial.Treatment])} / {Words.Leavers([trial.Control])}",
                    times,
                    crude is null ? "–"
                        : fit.Forms[i] == Evidence.Ratio ? $"{crude}"
                        : trial.Control.Events == 0 ? $"above {Estimate.FormatRatio(crude.Lower)}"
                        : trial.Treatment.Events == 0 ? $"below {Estimate.FormatRatio(crude.Upper)}"
                        : $"{crude}",
                    fitted.ToString(),
                    shares[i] is { } share ? Words.Fixed(100 * share, 1) : "–",
                    Words.Cut(biases[i] ?? "–", 14)
                ),
                crude is null ? [new(fitted, Glyph.Square)] : [new(crude, Glyph.Ring), new(fitted, Glyph.Square)]
            )
            {
                Disc = Palette.OfBias(biases[i]),
            };
        }

        IntervalRow Pooled(string name, IEnumerable<Trial> of, Estimate estimate) =>
            new(
                name,
                Cells(
                    Words.Events(of.Select(trial => trial.Treatment)),
                    Words.Events(of.Select(trial => trial.Control)),
                    "",
                    "",
                    "",
                    estimate.ToString()
                ),
                new Mark(estimate, Glyph.Diamond)
            )
            {
                Bold = true,
            };

        // The trials are grouped by the first subgroup column; the levels of any others follow the pooled estimate.
        IEnumerable<int> Members(string column, string value) =>
            Enumerable
                .Range(0, trials.Count)
                .Where(i => value.Equals(Words.Characteristic(trials[i], column).Text, StringComparison.OrdinalIgnoreCase));
        IntervalRow Level(string column, EffectEstimate group, string name) =>
            Pooled(name, Members(column, group.Name).Select(i => trials[i]), group.HazardRatio);
        List<IntervalRow> rows =
            fit.Subgroups.Count == 0
                ? [.. Enumerable.Range(0, trials.Count).Select(Single)]
                :
                [
                    .. fit
                        .Subgroups.Take(1)
                        .SelectMany(column =>
                            column.Value.SelectMany(group =>
                                Members(column.Key, group.Name)
                                    .Select(Single)
                                    .Prepend(IntervalRow.Heading($"{column.Key}: {group.Name}"))
                                    .Append(Level(column.Key, group, "Subgroup"))
                            )
                        ),
                ];
        rows.Add(Pooled(fit.Heterogeneity is null ? "Common effect" : "Random effects", trials, fit.HazardRatio) with { RuleAbove = true });
        if (fit.Heterogeneity is not null)
        {
            rows.Add(Beside(fit.Model.Moderators is [] ? "New trial" : "New average trial", fit.PredictedHazardRatio, Glyph.Bar));
            rows.Add(new($"Heterogeneity (sd of the log) {Words.Interval(fit.Heterogeneity)}", []));
        }

        var odds = ClassicalEstimates.MantelHaenszel(fit.Data, fit.Settings.Level);
        IntervalRow[] checks =
        [
            .. fit.WithinTrial is { } within
                ? [Beside("Within trials only" + (within.Converged ? "" : " (not converged)"), within.HazardRatio, Glyph.Outline)]
                : Array.Empty<IntervalRow>(),
            .. TimingWords
                .Answers(fit.Timing, fit.Fitted)
                .Select(answer =>
                    Beside(answer.Name + (answer.Estimate.Converged ? "" : " (not converged)"), answer.Estimate.HazardRatio, Glyph.Outline)
                ),
            .. fit.PaperModel is { } paper
                ? [Beside("Model as published" + (paper.Converged ? "" : " (not converged)"), paper.HazardRatio, Glyph.Outline)]
                : Array.Empty<IntervalRow>(),
            .. odds is null
                ? []
                : new IntervalRow[] { new("Mantel-Haenszel OR", Cells("", "", "", "", odds.ToString(), ""), new Mark(odds, Glyph.Ring)) },
        ];
        rows.AddRange(checks.Select((row, i) => row with { RuleAbove = i == 0 }));
        rows.AddRange(
            fit.Subgroups.Skip(1)
                .SelectMany(column =>
                    column.Value.Select((group, i) => Level(column.Key, group, $"{column.Key}: {group.Name}") with { RuleAbove = i == 0 })
                )
        );
        var plot = new IntervalPlot(
            [
                "Trial",
                .. Cells(
                    $"{Words.Capital(treatmentName)}\nevents/n",
                    $"{Words.Capital(controlName)}\nevents/n",
                    "Left early\nT / C",
                    $"{(hasStays ? (isMixed ? "Time" : "Time on study") : !hasExposure ? "Follow-up" : fit.Forms.Contains(Evidence.Counts) ? "Follow-up or exposure" : "Exposure")}\n{(fit.Data.TimeUnit?.Keyword() is { } unit ? unit + ", " : "")}T / C",
                    $"Trial alone\n({level} interval)",
                    $"Model\n({level} CrI)",
                    "Share\n(%)",
                    "Risk\nof bias"
                ),
            ],
            (hasCounts ? 2 : 0) + (hasTimes ? 1 : 0) + (hasLeavers ? 1 : 0),
            rows
        )
        {
            Reference = fit.HazardRatio.Median,
            Sides = (treatmentName, controlName),
            Legend =
            [
                (Glyph.Ring, "Trial alone"),
                (Glyph.Square, fit.Heterogeneity is null ? "Model" : "Shrunken"),
                (Glyph.Diamond, "Pooled"),
                .. fit.Heterogeneity is null ? [] : new[] { (Glyph.Bar, "Prediction interval") },
                .. checks.Any(row => row.Marks[0].Glyph == Glyph.Outline)
                    ? [(Glyph.Outline, "Other assumptions")]
                    : Array.Empty<(Glyph, string)>(),
            ],
        };
        return plot.ToFigure(
            "forest",
            $"Hazard ratios{names.For}, {names.Treatment}{(hasLeavers || hasTimes ? " (T)" : "")} against {names.Control}{(hasLeavers || hasTimes ? " (C)" : "")}, with {level} intervals; CrI is a credible interval. "
                + $"A share is the trial's approximate part of the information from comparisons within trials{(fit.Heterogeneity is null ? "" : ", and the model's estimate for a trial is shrunken towards the others")}. "
                + (
                    fit.Forms.Contains(Evidence.Ratio)
                        ? "A reported ratio is its trial's own estimate, with an interval from its standard error. "
                        : ""
                )
                + (
                    fit.Forms.Contains(Evidence.Patients)
                        ? "With patients' own times, a trial's own estimate is Cox's where both arms had events. "
                        : ""
                )
                + (
                    !fit.Forms.Any(form => form.HasBaseline())
                        ? ""
                        : $"{(fit.Forms.Any(form => !form.HasBaseline()) ? "Another" : "A")} trial's own estimate uses its events{(hasLeavers ? "," : " and")} {(fit.Model.Timing.IsImmediate ? "its patients" : hasExposure || hasStays ? "its time at risk" : "its follow-up")}{(hasLeavers ? " and, where both arms report them, its drop-outs" : "")}. Its interval is a credible one, and with no event in an arm its far end rests on the prior. A trial without events has none, and still enters the model. "
                )
                + (
                    odds is null
                        ? ""
                        : $"The Mantel-Haenszel odds ratio (OR) ignores time at risk{Words.TabledTrials(fit.Data).Replace(", ", ", and is ", StringComparison.Ordinal)}. "
                )
                + (
                    fit.Data.Arms.Any(arm => arm.IsBounded)
                        ? "A count marked ≤ is only bounded: it enters the model as such, and is in no total. "
                        : ""
                )
                + (
                    fit.Timing is not { Differ: true }
                        ? ""
                        : "The ratios by when events happen are from comparisons within trials; a late hazard rises in proportion to time. "
                )
                + (fit.PaperModel is null ? "" : "The model as published shares baseline hazards between trials. ")
                + (fit.Heterogeneity is not null && Words.AverageTrial(fit.Fitted) is { } where ? $"The new trial is {where}. " : "")
                + "Arrows mark intervals that run off the axis. A lower hazard counts as favourable."
        );
    }

    /// <summary>The pooled ratio alone.</summary>
    public static Drawing Diamond(FitResult fit, Names names)
    {
        var row = new IntervalRow("Pooled effect", [fit.HazardRatio.ToString()], new Mark(fit.HazardRatio, Glyph.Diamond)) { Bold = true };
        var plot = new IntervalPlot(["", $"Hazard ratio\n({Words.Percent(fit.Settings.Level)} CrI)"], 0, [row]) { Sides = names.Sides };
        return plot.ToFigure("diamond", "").Whole;
    }

    public static Figure LeaveOneOut(FitResult fit, LeaveOneOut refits, Names names)
    {
        static IntervalRow Row(string name, FitResult? of, Glyph glyph) =>
            of is null
                ? new(name, ["cannot be fitted", ""])
                : new(
                    name + (of.Convergence.Converged ? "" : " (not converged)"),
                    [of.HazardRatio.ToString(), Words.Probability(of.ProbabilityOfHigherHazard)],
                    new Mark(of.HazardRatio, glyph)
                );
        return new IntervalPlot(
            ["Without", $"Hazard ratio\n({Words.Percent(fit.Settings.Level)} CrI)", "P(HR > 1)"],
            0,
            [
                .. refits.Omissions.Select(omission => Row(omission.Trial, omission.Fit, Glyph.Square)),
                Row("All trials", fit, Glyph.Diamond) with
                {
                    Bold = true,
                    RuleAbove = true,
                },
            ]
        )
        {
            Reference = fit.HazardRatio.Median,
            Sides = names.Sides,
        }.ToFigure("leave-one-out", "The pooled hazard ratio without each trial in turn. The dashed line is the estimate from all trials.");
    }

    public static Figure Cumulative(Cumulative cumulative, Names names)
    {
        var (full, steps) = (cumulative.Steps[^1].Fit!, cumulative.Steps);
        IntervalRow Row(CumulativeStep step, int i) =>
            new(
                step.Value + (step.Fit?.Convergence.Converged == false ? " (not converged)" : ""),
                [
                    step.Added is [var only] ? Words.Cut(only, 28) : Words.Count(step.Added.Count, "trial"),
                    Words.Known(step.Trials),
                    step.Fit?.HazardRatio.ToString() ?? "cannot be fitted",
                ],
                step.Fit is null ? [] : [new Mark(step.Fit.HazardRatio, i == steps.Count - 1 ? Glyph.Diamond : Glyph.Square)]
            );
        return new IntervalPlot(
            [
                $"Up to {Words.Cut(cumulative.Column, 20)}",
                "Added",
                "Trials\nso far",
                $"Hazard ratio\n({Words.Percent(full.Settings.Level)} CrI)",
            ],
            2,
            [.. steps.Select(Row)]
        )
        {
            Reference = full.HazardRatio.Median,
            Sides = names.Sides,
        }.ToFigure(
            "cumulative",
            "The pooled hazard ratio as the trials accrued, with credible intervals (CrI). The dashed line is the estimate from all trials."
        );
    }
}
