using HazardMeta.Data;

namespace HazardMeta.IO.Registry;

/// <summary>The size of one outcome's data.</summary>
internal sealed record OutcomeTotals(string Name, int Trials, long Patients, long Events, long TreatmentEvents)
{
    public int HistoricalArms { get; init; }

    /// <summary>Whether it has data that can be analysed.</summary>
    public bool IsKnown => Trials + HistoricalArms > 0;

    public static OutcomeTotals Of(string name, TrialSet? data) =>
        data is null
            ? new(name, 0, 0, 0, 0)
            : new(name, data.Trials.Count, data.Patients, data.Events, data.TreatmentEvents) { HistoricalArms = data.HistoricalArms.Count };
}
