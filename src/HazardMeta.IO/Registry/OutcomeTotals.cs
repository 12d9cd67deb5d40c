using HazardMeta.Data;

namespace HazardMeta.IO.Registry;

/// <summary>The size of one outcome's data.</summary>
internal sealed record OutcomeTotals(string Name, int Trials, long Patients, long Events, long TreatmentEvents)
{
    public int HistoricalArms { get; init; }

    /// <summary>The trials that only bound it. They are not among the other figures.</summary>
    public int BoundedTrials { get; init; }

    /// <summary>Whether it has data that can be analysed.</summary>
    public bool IsKnown => Trials + BoundedTrials + HistoricalArms > 0;

    public static OutcomeTotals Of(string name, TrialSet? data) =>
        data is null
            ? new(name, 0, 0, 0, 0)
            : new(
                name,
                data.Trials.Count(trial => !trial.IsBounded),
                data.Trials.Where(trial => !trial.IsBounded).Sum(trial => (long)trial.Control.Patients + trial.Treatment.Patients),
                data.Events,
                data.TreatmentEvents
            )
            {
                HistoricalArms = data.HistoricalArms.Count,
                BoundedTrials = data.Trials.Count(trial => trial.IsBounded),
            };
}
