using HazardMeta.Numerics;

namespace HazardMeta.Model;

/// <summary>A trial with its patients' own times. Its hazard over time cancels from the <see cref="PartialLikelihood"/>, and so do its baseline and its drop-out.</summary>
internal sealed class PatientForm(PlacedArm[] trial) : Form(trial)
{
    public PartialLikelihood Likelihood { get; } = new(Array.ConvertAll(trial, placed => placed.Arm.Times!));

    public override Dual LogLikelihood(ReadOnlySpan<Hazards> hazards)
    {
        Span<double> logs = stackalloc double[hazards.Length],
            slopes = stackalloc double[hazards.Length];
        for (int k = 0; k < logs.Length; k++)
        {
            logs[k] = hazards[k].LogEvent.Value;
        }

        Dual value = Likelihood.Evaluate(logs, slopes);
        for (int k = 0; k < logs.Length; k++)
        {
            value += slopes[k] * (hazards[k].LogEvent - logs[k]);
        }

        return value;
    }
}
