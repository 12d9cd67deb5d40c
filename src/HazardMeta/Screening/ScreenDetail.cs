namespace HazardMeta.Screening;

/// <summary>How much of each outcome's fit a screen works out as it runs. The figures are the same whenever they are worked out.</summary>
internal enum ScreenDetail
{
    /// <summary>Each trial's own effect, the risks and the sensitivity to the priors wait until they are read. They are most of the work.</summary>
    OnDemand,

    /// <summary>Everything, since all of it will be written.</summary>
    Whole,

    /// <summary>As <see cref="OnDemand"/>, and without risks or a fit of other deaths.</summary>
    RatiosAlone,
}
