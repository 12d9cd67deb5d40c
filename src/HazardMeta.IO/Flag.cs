using HazardMeta.Data;

namespace HazardMeta.IO;

/// <summary>A mention of an option by its name on the command line, which is also its key in a file of settings.</summary>
internal sealed record Flag(string Name) : Referent(Name)
{
    public static readonly Flag AbsentRows = new("absent-rows"),
        Certainty = new("certainty"),
        Column = new("column"),
        Control = new("control"),
        Decimal = new("decimal"),
        Dose = new("dose"),
        Encoding = new("encoding"),
        Exclude = new("exclude"),
        Groups = new("groups"),
        HeaderLine = new("header-line"),
        HiddenRows = new("hidden-rows"),
        Outcome = new("outcome"),
        Reasons = new("reasons"),
        RepeatedFigures = new("repeated-figures"),
        RiskWindow = new("risk-window"),
        SameTerm = new("same-term"),
        Sheet = new("sheet"),
        Strata = new("strata"),
        TimeUnit = new("time-unit"),
        Treatment = new("treatment"),
        Where = new("where");

    /// <summary>The value as it is typed.</summary>
    public string? Typed
    {
        get => field ?? Value;
        private init;
    }

    /// <summary>Whether the value only stands for what the user is to fill in.</summary>
    public bool IsPlaceholder { get; private init; }

    /// <summary>The option with such a placeholder, as in <c>--sheet NAME</c>.</summary>
    public Flag Taking(string placeholder) => this with { Value = placeholder, IsPlaceholder = true };

    /// <summary>The option with a user's own text, in quotes.</summary>
    public Flag Quoting(object? text) => this with { Value = $"{text}", Typed = $"'{text}'" };

    /// <summary>The option with a user's own text, ready to be pasted into a shell.</summary>
    public Flag ToType(string text) => this with { Value = text, Typed = Shell.Typed([text]) };

    public override string ToString() => Value is null ? $"--{Name}" : $"--{Name} {Typed}";
}
