namespace HazardMeta.IO.Settings;

/// <summary>The jobs that take settings. Each is the command of its name.</summary>
[Flags]
internal enum Verb
{
    Fit = 1,
    Check = 2,
    Map = 4,
    Sensitivity = 8,
    Screen = 16,
    Network = 32,
    Simulate = 64,
    Import = 128,
    Open = 256,
    Design = 512,
    Safety = 1024,

    /// <summary>Those that can write a report.</summary>
    Reporting = Fit | Map | Sensitivity | Screen | Network | Simulate | Design | Safety,

    /// <summary>Those that read a table for an analysis.</summary>
    Reading = Reporting | Check | Open,
}
