using System.Text.Json.Serialization;
using HazardMeta.Data;
using HazardMeta.IO.Registry;

namespace HazardMeta.IO.Json;

/// <summary>The totals of one comparison. Patients and events are those of its main trials.</summary>
internal sealed record TotalsJson(int Trials, int BoundedTrials, int HistoricalArms, long Patients, long Events, long TreatmentEvents)
{
    public static TotalsJson? Of(TrialSet? data) => Of(OutcomeTotals.Of("", data));

    public static TotalsJson? Of(OutcomeTotals of) =>
        of.IsKnown ? new(of.Trials, of.BoundedTrials, of.HistoricalArms, of.Patients, of.Events, of.TreatmentEvents) : null;
}

/// <summary>The totals of a network.</summary>
internal sealed class NetworkTotalsJson(TrialNetwork of)
{
    private readonly ILookup<bool, IEnumerable<Arm>> byBound = of
        .Trials.Select(trial => trial.Arms.Select(arm => arm.Arm))
        .ToLookup(Arm.AreOnlyBounded);

    public int Trials => byBound[false].Count();

    public int BoundedTrials => byBound[true].Count();

    public int Treatments => of.Treatments.Count;

    public long Patients => byBound[false].Sum(arms => arms.Sum(arm => (long)arm.Patients));

    public long Events => of.Events;

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public long? TreatmentEvents => of.IsOneDrug ? of.Events - of.Under(of.Control!).Sum(arm => (long)(arm.Events ?? 0)) : null;
}

/// <summary>An arm with the figures that it reports, under the names of their columns.</summary>
internal sealed class ArmJson(string trial, string name, Arm of)
{
    public string Trial => trial;

    public string Arm => name;

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public int? N => of.Patients > 0 ? of.Patients : null;

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public int? Y => of.Events;

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public int? YAtMost => of.EventsAtMost;

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public int? Z => of.Leavers;

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public int? M => of.FatalEvents;

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public int? Competing => of.CompetingEvents;

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public double? Tau => of.HasFollowUp ? of.FollowUp : null;

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public double? Exposure => of.Exposure;

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public double? MeanTime => of.MeanTime;

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public double? MedianTime => of.MedianTime;

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public double? LogHr => of.Ratio?.Log;

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public double? Se => of.Ratio?.StandardError;

    public static ArmJson[] Of(TrialSet data) =>
        [
            .. data.Trials.SelectMany(trial =>
                new ArmJson[] { new(trial.Name, "treatment", trial.Treatment), new(trial.Name, "control", trial.Control) }
            ),
            .. data.HistoricalArms.Select(arm => new ArmJson(arm.Name, "historical", arm.Arm)),
        ];

    public static ArmJson[] Of(TrialNetwork data) =>
        [.. data.Trials.SelectMany(trial => trial.Arms.Select(arm => new ArmJson(trial.Name, arm.Arm.Label(arm.Treatment), arm.Arm)))];
}
