using HazardMeta.Analysis;
using HazardMeta.Data;
using HazardMeta.Diagnostics;
using HazardMeta.Numerics;

namespace HazardMeta.Checks;

/// <summary>
/// Familiar estimates to set beside the model's, each with a confidence interval and no continuity correction.
/// They use n and y, and pass over a trial in which n or y is unknown. Each is null where it does not exist.
/// </summary>
public static class ClassicalEstimates
{
    /// <summary>The Mantel-Haenszel odds ratio, with the variance of Robins, Breslow and Greenland.</summary>
    public static Estimate? MantelHaenszel(TrialSet data, double level = 0.95)
    {
        double r = 0,
            s = 0,
            pr = 0,
            mixed = 0,
            qs = 0;
        foreach (var (a, b, c, d) in Tables(data))
        {
            double n = a + b + c + d,
                concordant = (a + d) / n,
                up = a * d / n,
                down = b * c / n;
            (r, s) = (r + up, s + down);
            (pr, mixed, qs) = (pr + concordant * up, mixed + concordant * down + (1 - concordant) * up, qs + (1 - concordant) * down);
        }

        return r > 0 && s > 0 ? OwnRatio.Wald(Math.Log(r / s), (pr / (r * r) + mixed / (r * s) + qs / (s * s)) / 2, level) : null;
    }

    /// <summary>The Mantel-Haenszel risk ratio, with the variance of Greenland and Robins.</summary>
    public static Estimate? MantelHaenszelRiskRatio(TrialSet data, double level = 0.95)
    {
        double r = 0,
            s = 0,
            spread = 0;
        foreach (var (a, b, c, d) in Tables(data))
        {
            double n = a + b + c + d;
            (r, s, spread) = (r + a * (c + d) / n, s + c * (a + b) / n, spread + ((a + b) * (c + d) * (a + c) - a * c * n) / (n * n));
        }

        return r > 0 && s > 0 && spread > 0 ? OwnRatio.Wald(Math.Log(r / s), spread / (r * s), level) : null;
    }

    /// <summary>The Mantel-Haenszel risk difference, with the variance of Sato. Trials without events count.</summary>
    public static Estimate? MantelHaenszelRiskDifference(TrialSet data, double level = 0.95)
    {
        double weight = 0,
            excess = 0,
            p = 0,
            q = 0;
        foreach (var (a, b, c, d) in Tables(data))
        {
            double treated = a + b,
                controls = c + d,
                n = treated + controls;
            (weight, excess) = (weight + treated * controls / n, excess + (a * controls - c * treated) / n);
            p += (treated * treated * c - controls * controls * a + treated * controls * (controls - treated) / 2) / (n * n);
            q += (a * d + c * b) / (2 * n);
        }

        double difference = excess / weight,
            margin = MathNet.Numerics.Distributions.Normal.InvCDF(0, 1, (1 + level) / 2) * Math.Sqrt(difference * p + q) / weight;
        return margin > 0 ? new(difference, difference - margin, difference + margin) : null;
    }

    /// <summary>The mean of the trials' risk differences, weighted by their size, with Miettinen and Nurminen's stratified score interval.</summary>
    public static Estimate? AdjustedRiskDifference(TrialSet data, double level = 0.95) =>
        Tables(data).Select(table => new Tallies(table.A, table.A + table.B, table.C, table.C + table.D)).ToArray() is [_, ..] trials
            ? ScoreIntervals.OfRisks(trials, level)
            : null;

    /// <summary>
    /// The difference in events per patient-year, with the same authors' score interval. It assumes a constant hazard.
    /// It needs the unit of time, and the exposure of every arm whose trial counts the events of both.
    /// </summary>
    public static Estimate? RateDifference(TrialSet data, double level = 0.95) =>
        InYears(data) is [_, ..] trials ? ScoreIntervals.OfRates(trials, level) : null;

    /// <summary>
    /// The conditional maximum-likelihood odds ratio, with its exact interval. With events on one side only, it and one end are 0 or infinite.
    /// It is null too where the counts run into millions.
    /// </summary>
    public static Estimate? Exact(TrialSet data, double level = 0.95) => ExactOddsRatio.Of([.. Tables(data)], level);

    /// <summary>The beta-binomial odds ratio of Kuss (2015), by maximum likelihood. Trials without events count.</summary>
    public static Estimate? BetaBinomialOddsRatio(TrialSet data, double level = 0.95) =>
        Tables(data).ToArray() is [_, _, ..] tables
        && tables.Any(table => table.A > 0)
        && tables.Any(table => table.B > 0)
        && tables.Any(table => table.C > 0)
        && tables.Any(table => table.D > 0)
            ? BetaBinomial.Of(tables, level)
            : null;

    /// <summary>Peto's one-step odds ratio.</summary>
    public static Estimate? Peto(TrialSet data, double level = 0.95)
    {
        double excess = 0,
            variance = 0;
        foreach (var (a, b, c, d) in Tables(data))
        {
            double n = a + b + c + d;
            excess += a - (a + b) * (a + c) / n;
            variance += (a + b) * (c + d) * (a + c) * (b + d) / (n * n * (n - 1));
        }

        return variance > 0 ? OwnRatio.Wald(excess / variance, 1 / variance, level) : null;
    }

    /// <summary>One trial's crude hazard ratio, from each arm's −log(1 − y/n)/τ^shape. It ignores drop-out, and needs 0 &lt; y &lt; n in both arms.</summary>
    public static Estimate? CrudeHazardRatio(Trial trial, double level = 0.95, double shape = 1)
    {
        (double Log, double Variance) Hazard(Arm arm)
        {
            double risk = (double)(arm.Events ?? 0) / arm.Patients,
                cumulative = -Math.Log(1 - risk);
            return (Math.Log(cumulative) - shape * Math.Log(arm.FollowUp), risk / (arm.Patients * (1 - risk) * cumulative * cumulative));
        }

        var (control, treatment) = (Hazard(trial.Control), Hazard(trial.Treatment));
        return HasTable(trial) && double.IsFinite(control.Log) && double.IsFinite(treatment.Log)
            ? OwnRatio.Wald(treatment.Log - control.Log, control.Variance + treatment.Variance, level)
            : null;
    }

    /// <summary>
    /// Each trial's hazard ratio from that trial alone, under the fit's timing, in the order of the fit's trials. A reported ratio is its own, and
    /// patients' own times give Cox's. Any other is a posterior under the default prior of the effect. Null for a trial without events.
    /// </summary>
    public static IReadOnlyList<Estimate?> OwnHazardRatios(FitResult fit) =>
        Work.Map(fit.Forms.Count, fit.Settings.Threads, new OwnRatios(fit.Fitted).Of, null, CancellationToken.None);

    /// <summary>Each under its key in the JSON, or why it does not exist. Only the difference of rates exists without a trial that has n and y in both arms.</summary>
    internal static ClassicalEstimate[] All(TrialSet data, double level)
    {
        Fourfold[] tables = [.. Tables(data)];
        string? lack =
            tables.Sum(table => table.A + table.C) == 0 ? "there are no events"
            : tables.Sum(table => table.A) * tables.Sum(table => table.C) == 0 ? "one side has no events"
            : null;
        const string Extreme = "every patient had the event in too many arms";
        ClassicalEstimate Row(string key, Estimate? estimate, string otherwise = Extreme) =>
            new(key, estimate, estimate is null ? lack ?? otherwise : null);
        var rate = RateDifference(data, level);
        ClassicalEstimate ofRates = new("rateDifference", rate, rate is null ? "it needs every arm's time at risk, in a known unit" : null);
        return tables is []
            ? rate is null
                ? []
                : [ofRates]
            :
            [
                Row("mantelHaenszelOddsRatio", MantelHaenszel(data, level)),
                Row("mantelHaenszelRiskRatio", MantelHaenszelRiskRatio(data, level)),
                Row("mantelHaenszelRiskDifference", MantelHaenszelRiskDifference(data, level)),
                Row("adjustedRiskDifference", AdjustedRiskDifference(data, level)),
                ofRates,
                Row("petoOddsRatio", Peto(data, level)),
                Row("exactOddsRatio", Exact(data, level), MantelHaenszel(data) is null ? Extreme : "the counts are too large for it"),
                Row("betaBinomialOddsRatio", BetaBinomialOddsRatio(data, level), tables is [_] ? "one trial shows no dispersion" : Extreme),
            ];
    }

    /// <summary>The events and the years at risk of each trial that counts the events of both arms; none if any lacks its exposure.</summary>
    internal static Tallies[] InYears(TrialSet data)
    {
        var counted = data.Trials.Where(trial => trial is { Treatment.Events: not null, Control.Events: not null }).ToList();
        return
            data.TimeUnit?.InYears() is { } year
            && counted.TrueForAll(trial => trial is { Treatment.Exposure: not null, Control.Exposure: not null })
            ?
            [
                .. counted.Select(trial => new Tallies(
                    trial.Treatment.Events!.Value,
                    year * trial.Treatment.Exposure!.Value,
                    trial.Control.Events!.Value,
                    year * trial.Control.Exposure!.Value
                )),
            ]
            : [];
    }

    internal static bool HasTable(Trial trial) =>
        trial is { Treatment: { Events: not null, Patients: > 0 }, Control: { Events: not null, Patients: > 0 } };

    private static IEnumerable<Fourfold> Tables(TrialSet data) =>
        from trial in data.Trials
        where HasTable(trial)
        let treated = (double)trial.Treatment.Events!
        let control = (double)trial.Control.Events!
        select new Fourfold(treated, trial.Treatment.Patients - treated, control, trial.Control.Patients - control);
}

/// <summary>One of the <see cref="ClassicalEstimates"/>, or the reason why there is none.</summary>
internal sealed record ClassicalEstimate(string Key, Estimate? Estimate, string? Reason);
