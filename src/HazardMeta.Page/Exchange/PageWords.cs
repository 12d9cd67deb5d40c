using HazardMeta.Data;
using HazardMeta.IO;
using HazardMeta.IO.Settings;

namespace HazardMeta.Page.Exchange;

/// <summary>Words the options and commands that a phrase mentions by the page's own controls.</summary>
internal static class PageWords
{
    private static readonly Dictionary<string, string> Views = new()
    {
        ["fit"] = "Result",
        ["check"] = "Data",
        ["sensitivity"] = "Sensitivity",
        ["screen"] = "Screen",
        ["network"] = "Network",
    };

    // The buttons that stand for commands, and for edits of the table.
    private static readonly Dictionary<string, string> Buttons = new()
    {
        [Subcommand.Map.Name] = "Save the history's prior",
        [Subcommand.Import.Name] = "Make a table",
        [Subcommand.Example.Name] = "Open other data",
        [RowEdit.Delete.Name] = "Delete row",
        [RowEdit.AddAbove.Name] = "Add row above",
        [RowEdit.AddBelow.Name] = "Add row below",
    };

    /// <summary>The label of each option's control.</summary>
    public static IReadOnlyDictionary<string, string> Labels { get; } =
        Setting.All.Where(setting => setting.Label is not null).ToDictionary(setting => setting.Key, setting => setting.Label!);

    public static string Of(Phrase phrase) =>
        phrase.In(
            (referent, before) =>
                CommandLineWords.Typed(referent) switch
                {
                    Flag flag when Labels.ContainsKey(flag.Name) => Control(flag),
                    Subcommand command when Views.TryGetValue(command.Name, out string? view) =>
                        $"{(before is "" or [.., '.', ' '] ? "The" : "the")} “{view}” view",
                    Subcommand command => $"“{Buttons[command.Name]}”",
                    var other => other.ToString(),
                }
        );

    /// <summary>The labels of the controls that it speaks of.</summary>
    public static string[] ControlsIn(Phrase phrase) => LabelsOf(phrase.Referents.Where(referent => referent is not RowEdit));

    /// <summary>Those of the buttons for the edits that it advises.</summary>
    public static string[] EditsIn(Phrase phrase) => LabelsOf(phrase.Referents.OfType<RowEdit>());

    private static string[] LabelsOf(IEnumerable<Referent> mentions) =>
        [
            .. mentions
                .Select(CommandLineWords.Typed)
                .Select(each =>
                    each is Flag
                        ? Labels.GetValueOrDefault(each.Name)
                        : Views.GetValueOrDefault(each.Name) ?? Buttons.GetValueOrDefault(each.Name)
                )
                .OfType<string>()
                .Distinct(),
        ];

    private static string Control(Flag flag) =>
        (flag.Name, flag.Value?.Split('=', 2)) switch
        {
            ("column", [var role, "HEADER"]) => $"a column's “Role” set to {RoleMenu.Label(role)}",
            ("column", [var role, "none"]) => $"the “Role” {RoleMenu.Label(role)} changed to Not used",
            ("column", [var role, var header]) => $"the “Role” of '{header}' set to {RoleMenu.Label(role)}",
            ("prior", [var name, [.., '.', '.', '.'] or [.., '.', '.', '.', ')']]) => $"the “Prior” of {name}",
            ("prior", [var name, var prior]) => $"the “Prior” of {name} set to {prior}",
            _ when flag.Value is null || flag.IsPlaceholder => $"“{Labels[flag.Name]}”",
            _ => $"“{Labels[flag.Name]}” set to {flag.Typed}",
        };
}
