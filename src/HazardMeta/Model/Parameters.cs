namespace HazardMeta.Model;

/// <summary>One value of everything that the model does not know. Trials and their arms are in the order of <see cref="ArmTable.Trials"/>.</summary>
internal sealed record Parameters
{
    /// <summary>θ, as the <see cref="Regression"/> has it. With two treatments it starts with φ.</summary>
    public required double[] Coefficients { get; init; }

    /// <summary>h of each <see cref="Emax"/> curve.</summary>
    public double[] Ed50s { get; init; } = [];

    /// <summary>η; 0 for a common effect.</summary>
    public required double Heterogeneity { get; init; }

    /// <summary>By trial and arm, δ_ik − δ_i0: the log hazard ratio to the trial's first arm. Null for a common effect, where the regression gives it.</summary>
    public required double[][]? TrialEffects { get; init; }

    /// <summary>β_i.</summary>
    public required double[] Baselines { get; init; }

    /// <summary>By trial and arm, log μ; null where the arm has none, and μ = 0.</summary>
    public required double?[][] LogDropout { get; init; }

    /// <summary>ν and σ of each hazard that is exchangeable across trials, by its prior's name.</summary>
    public required IReadOnlyDictionary<string, (double Mean, double Sd)> Populations { get; init; }

    /// <summary>Each treatment's q.</summary>
    public required double[] Fatal { get; init; }

    /// <summary>The Weibull shape k, fixed or not.</summary>
    public required double Shape { get; init; }
}
