using HazardMeta.Data;

namespace HazardMeta.IO;

/// <summary>A mention of a command of the tool.</summary>
internal sealed record Subcommand(string Name) : Referent(Name)
{
    public static readonly Subcommand Check = new("check"),
        Example = new("example"),
        Fit = new("fit"),
        Import = new("import"),
        Map = new("map"),
        Network = new("network"),
        Screen = new("screen"),
        Sensitivity = new("sensitivity");

    public override string ToString() => Value is null ? $"`hazmeta {Name}`" : $"`hazmeta {Name} {Value}`";
}
