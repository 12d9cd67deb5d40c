using HazardMeta.Data;
using HazardMeta.Diagnostics;

namespace HazardMeta.Analysis;

/// <summary>Holds the form in which a trial enters against the others that it reports, under constant hazards.</summary>
internal static class FormComparison
{
    private const int MostNamed = 4;
    private static readonly double Far = Math.Log(1.25);

    public static IEnumerable<Notice> Warnings(AnalysisPlan plan)
    {
        List<Gap> gaps = plan.Settings.EventTimes.IsImmediate ? [] : [.. plan.Intake.Trials.SelectMany(trial => Gaps(trial, plan))];
        var pooled = gaps.GroupBy(gap => (gap.Used, gap.Unused, gap.Comparison))
            .Where(same => same.Count() > 1)
            .Select(Pool)
            .Where(gap => gap.IsFar)
            .ToList();
        var alone = gaps.Where(gap =>
            gap.IsFar && !pooled.Exists(all => (all.Used, all.Unused, all.Comparison) == (gap.Used, gap.Unused, gap.Comparison))
        );
        if (pooled.Concat(alone.OrderByDescending(gap => Math.Abs(gap.Log - gap.OtherLog))).ToList() is [_, ..] far)
        {
            string others =
                far.Count > MostNamed ? $" So it is in {Spelling.List(far.Skip(MostNamed).Select(gap => gap.Trials).Distinct())}." : "";
            Phrase switches = far.Exists(gap => gap.Used == Evidence.TimeOnStudy && gap.Unused == Evidence.Counts)
                ? "To use z, set the columns of the times aside"
                : Say($"{Mention.Prefer} chooses the form");
            yield return new(
                "forms-disagree",
                $"What the same trials report gives different hazard ratios. {string.Join(' ', far.Take(MostNamed))}{others}",
                $"Check that each figure covers the time over which events were counted: on treatment, say, or on study. {switches}."
            );
        }
    }

    private static IEnumerable<Gap> Gaps(FormedTrial trial, AnalysisPlan plan)
    {
        Arm[] given = Array.ConvertAll(trial.Given, item => item.Arm);
        bool Has(Evidence form) =>
            form != trial.Form
            && TrialForms.Usable(form, given) == given.Length
            && (form != Evidence.Counts || Array.TrueForAll(given, arm => arm.Leavers is not null));
        return
            trial.Form == Evidence.Patients
            || TrialForms.Usable(trial.Form, given) < given.Length
            || Array.Exists(given, arm => arm.EventsAtMost is not null)
            ? []
            : Enum.GetValues<Evidence>()
                .Where(Has)
                .SelectMany(form =>
                {
                    RoughHazard[] Under(Evidence each) =>
                        Array.ConvertAll(WithinTrials.Usable(TrialForms.In(each, trial.Given, plan.Intake.TimeUnit)), item =>
                            RoughHazard.Of(item.Arm, new())
                        );
                    var (used, other) = (Under(trial.Form), Under(form));
                    return Enumerable
                        .Range(1, given.Length - 1)
                        .Select(j => new Gap(
                            trial.Name,
                            plan.IsNetwork
                                ? $" ({given[j].Label(plan.Treatments[trial.Given[j].Treatment])} against {plan.Treatments[trial.Given[0].Treatment]})"
                                : "",
                            trial.Form,
                            form,
                            used[j].Log - used[0].Log,
                            other[j].Log - other[0].Log,
                            1 / Math.Max(Variance(used, j), Variance(other, j))
                        ));
                });
    }

    private static double Variance(RoughHazard[] arms, int j) => 1 / arms[j].Information + 1 / arms[0].Information;

    private static Gap Pool(IEnumerable<Gap> same)
    {
        List<Gap> all = [.. same];
        double precision = all.Sum(gap => gap.Precision);
        return all[0] with
        {
            Trials = Spelling.List(all.Select(gap => gap.Trials)) + " together",
            Log = all.Sum(gap => gap.Precision * gap.Log) / precision,
            OtherLog = all.Sum(gap => gap.Precision * gap.OtherLog) / precision,
            Precision = precision,
        };
    }

    private sealed record Gap(
        string Trials,
        string Comparison,
        Evidence Used,
        Evidence Unused,
        double Log,
        double OtherLog,
        double Precision
    )
    {
        public bool IsFar => Math.Abs(Log - OtherLog) > Math.Max(Far, 1 / Math.Sqrt(Precision));

        public override string ToString() =>
            $"In {Trials}{Comparison} it is about {Estimate.Format(Math.Exp(Log))} by {Name(Used)}, as used here, and {Estimate.Format(Math.Exp(OtherLog))} by {(Unused == Evidence.Counts ? "the drop-outs" : Name(Unused))}.";

        private static string Name(Evidence form) =>
            form switch
            {
                Evidence.TimeOnStudy => "the times on study",
                Evidence.Exposure => "the exposure",
                Evidence.Ratio => "the reported ratio",
                Evidence.Patients => "the patients' own times",
                _ => "the counts",
            };
    }
}
