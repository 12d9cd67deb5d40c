using HazardMeta.Borrowing;
using HazardMeta.Data;
using HazardMeta.Diagnostics;
using HazardMeta.Numerics;
using HazardMeta.Priors;
using HazardMeta.Quadrature;

namespace HazardMeta.Analysis;

/// <summary>
/// Fits each level of a characteristic of the patients, and compares two levels only within trials, since trials that differ in
/// their patients differ in much else. With T a trial's curve in a level, it contributes ∫ Tₐ(u + ω/2) T_b(u − ω/2) p(u) du to the difference ω.
/// </summary>
internal static class SubgroupsOfPatients
{
    // That of the difference between two subgroups of trials, whose offsets are standard normal.
    private const double PriorVariance = 2;

    /// <summary>The fit with those of the subgroups that divide its patients, which are worked out when they are first read.</summary>
    /// <exception cref="InputException">A column can divide neither the patients nor the trials.</exception>
    public static FitResult AddTo(FitResult fit, TrialSet data, AnalysisSettings given)
    {
        string[] columns = [.. given.Subgroups.Where(column => data.Origin.Divide(column) is not null).Distinct()];
        return columns is []
            ? fit
            : fit with
            {
                Fitted = fit.Fitted with { DividesPatients = true },
                Divided = new(cancellation =>
                    Array.ConvertAll(columns, column => Of(column, data.Origin.Divide(column)!, given, cancellation))
                ),
            };
    }

    private static PatientSubgroup Of(string column, Division division, AnalysisSettings given, CancellationToken cancellation)
    {
        PatientLevel[] levels = [.. division.Levels.Select(level => new PatientLevel(level.Name, Fit(level.Data(), given, cancellation)))];
        var curves = levels
            .Where(level => level.Fit is not null)
            .Select(level => (level.Name, Own: new OwnRatios(level.Fit!.Fitted)))
            .ToList();
        var prior = given.Priors.GetValueOrDefault(PriorNames.Effect) ?? PriorChoice.DefaultEffect;
        var contrasts =
            from place in Enumerable.Range(0, curves.Count)
            from against in curves.Take(place)
            let difference = Difference(curves[place].Own, against.Own, prior)
            where difference is not null
            select new SubgroupContrast(
                column,
                curves[place].Name,
                against.Name,
                Summary.Exact(difference.Quantile, difference.Mean, difference.Sd, given.Level)
            )
            {
                TailProbability = 2 * Math.Min(difference.Below(0), 1 - difference.Below(0)),
            };
        return new(column, levels, [.. contrasts], division.Unassigned);
    }

    private static FitResult? Fit(TrialSet? data, AnalysisSettings given, CancellationToken cancellation)
    {
        string[] Present(IEnumerable<string> names) =>
            [.. names.Where(name => Spelling.Find(name, data!.Trials.Select(trial => trial.Name)) is not null)];
        if (data is null || (given.Include.Count > 0 && Present(given.Include) is []) || Present(given.Exclude).Length == data.Trials.Count)
        {
            return null;
        }

        var plan = new AnalysisPlan(
            data,
            given with
            {
                Include = Present(given.Include),
                Exclude = Present(given.Exclude),
                Subgroups = [],
                Covariates = [],
            }
        );
        var history = plan.NeedsHistory ? HistoryFitter.Derive(plan.Data, plan.Settings, oneOfMany: true, null, cancellation) : null;
        return ComparisonSummary.Fit(plan, history, Effort.OneOfMany(plan.Settings, plan.Data.Trials.Count), new(), null, cancellation);
    }

    // Null unless some trial has events in both levels. Patients' own times need no timing, so each trial has one curve.
    private static Mixture? Difference(OwnRatios level, OwnRatios against, Prior effect)
    {
        var pairs = level
            .WithEvents()
            .Join(against.WithEvents(), one => one.Trial, other => other.Trial, (one, other) => (One: one.Curve, Other: other.Curve))
            .ToList();
        if (pairs is [])
        {
            return null;
        }

        double Precision((TrialCurve One, TrialCurve Other) pair) => 1 / (Math.Pow(pair.One.Width, 2) + Math.Pow(pair.Other.Width, 2));
        double precision = 1 / PriorVariance + pairs.Sum(Precision);
        var nodes = new Stretch(
            pairs.Sum(pair => Precision(pair) * (pair.One.Centre - pair.Other.Centre)) / precision,
            1 / Math.Sqrt(precision)
        );
        var posterior = Integrate(
            nodes,
            difference =>
                pairs.Sum(pair => InTrial(pair.One, pair.Other, difference, effect)) - difference * difference / (2 * PriorVariance)
        );
        return new([(1, new Density(posterior, nodes))]);
    }

    private static double InTrial(TrialCurve one, TrialCurve other, double difference, Prior effect)
    {
        double ofOne = Math.Pow(one.Width, -2),
            ofOther = Math.Pow(other.Width, -2),
            centre = (ofOne * (one.Centre - difference / 2) + ofOther * (other.Centre + difference / 2)) / (ofOne + ofOther);
        return Integrate(
            new(centre, 1 / Math.Sqrt(ofOne + ofOther + effect.GuidePrecision)),
            mean => one.Log[mean + difference / 2] + other.Log[mean - difference / 2] + effect.LogDensity(mean)
        ).Log;
    }

    private static PlainIntegral Integrate(Stretch nodes, Func<double, double> logDensity)
    {
        var integral = new PlainIntegral(node => nodes.At(node) is var (value, slope) ? logDensity(value) + Math.Log(slope) : 0);
        integral.Around(0, 1 / Integral.FirstStep);
        return integral;
    }
}
