using HazardMeta.Numerics;

namespace HazardMeta.Model;

/// <summary>A trial with its patients' own times. Its hazard over time cancels from the <see cref="PartialLikelihood"/>, and so do its baseline and its drop-out.</summary>
internal sealed class PatientForm(PlacedArm[] trial) : Form(trial)
{
    public PartialLikelihood Likelihood { get; } = new(Array.ConvertAll(trial, placed => placed.Arm.Times!));

    public override Dual LogLikelihood(ReadOnlySpan<Hazards> hazards)
    {
        Dual[] logs = [.. hazards.ToArray().Select(own => own.LogEvent)];
        double[] slopes = new double[logs.Length];
        Dual value = Likelihood.Evaluate(Array.ConvertAll(logs, log => log.Value), slopes);
        return logs.Zip(slopes, (log, slope) => slope * (log - log.Value)).Aggregate(value, (sum, term) => sum + term);
    }
}
