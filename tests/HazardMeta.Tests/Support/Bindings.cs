using System.Text;
using HazardMeta.IO.Settings;

namespace HazardMeta.Tests.Support;

/// <summary>Writes the functions of the R and Python packages from the catalogue of settings.</summary>
internal static class Bindings
{
    private const string Made = "Made from the catalogue of settings. Do not edit: see docs/code.md.";

    private static readonly (Verb Verb, string Job)[] Commands =
    [
        (Verb.Fit, "One meta-analysis"),
        (Verb.Check, "How the data are read. It fits nothing"),
        (Verb.Sensitivity, "The same analysis across models and priors"),
        (Verb.Network, "Three or more treatments at once"),
        (Verb.Screen, "Every outcome, with harms flagged"),
        (Verb.Safety, "The standard tables of safety, from ADSL and ADAE"),
        (Verb.Map, "A meta-analytic-predictive prior from historical arms"),
        (Verb.Design, "The size of the next trial, against one margin"),
    ];

    public static string R()
    {
        var text = new StringBuilder($"# {Made}\n\n#' @name hm_fit\n");
        foreach (var setting in Commands.SelectMany(command => Of(command.Verb)).Distinct())
        {
            text.Append(Wrap($"@param {Name(setting)} {Help(setting)}".Replace("[", "\\[").Replace("]", "\\]"), "#' ", "#'   ", 80));
        }

        text.Append("NULL\n");
        foreach (var (verb, _) in Commands)
        {
            string name = verb.Keyword();
            text.Append("\n#' @rdname hm_fit\n#' @export\n").Append(Invariant($"hm_{name} <- function(\n"));
            text.Append(
                Wrap(
                        string.Join(", ", ["data~=~NULL", "...", .. Of(verb).Select(setting => $"{Name(setting)}~=~NULL")]) + ")~{",
                        "    ",
                        "    ",
                        80
                    )
                    .Replace('~', ' ')
            );
            text.Append(Invariant($"  analyse(new_request(\"{name}\", data, given(environment(), ...)))\n}}\n"));
        }

        return text.ToString();
    }

    public static string Python()
    {
        var text = new StringBuilder(
            $"\"\"\"The analyses.\n\n{Made}\n\"\"\"\n\nfrom . import results\nfrom ._arguments import Data, File, Many, Number, Pairs\nfrom ._tool import analyse\n"
        );
        foreach (var (verb, job) in Commands)
        {
            text.Append(Invariant($"\n\ndef {verb.Keyword()}(\n    data: Data | None = None,\n    *,\n"));
            text.AppendJoin("", Of(verb).Select(setting => $"    {Name(setting)}: {PythonType(setting)} | None = None,\n"));
            text.Append(
                Invariant(
                    $"    settings: File | None = None,\n{(verb == Verb.Map ? "    save: File | None = None,\n" : "")}) -> results.{verb}:\n    \"\"\"{job}.\n\n    Args:\n"
                )
            );
            text.Append("        data: A pandas frame, a path, or a list of these, which are read as one.\n");
            text.AppendJoin("", Of(verb).Select(setting => Wrap($"{Name(setting)}: {Help(setting)}", "        ", "            ", 88)));
            text.Append("        settings: A TOML file of these options.\n")
                .Append(verb == Verb.Map ? "        save: The file for the prior.\n" : "");
            text.Append(Invariant($"    \"\"\"\n    return results.{verb}(*analyse(\"{verb.Keyword()}\", **locals()))\n"));
        }

        return text.ToString();
    }

    // A result is always read from the JSON, and its text is asked for apart.
    private static IEnumerable<Setting> Of(Verb verb) =>
        Setting.All.Where(setting =>
            (setting.TakenBy & ~setting.NotOfferedBy).HasFlag(verb) && setting.Key is not ("data" or "format" or "details")
        );

    private static string Name(Setting setting) => setting.Key.Replace('-', '_');

    private static string Help(Setting setting) =>
        setting.Help
        + setting.Kind switch
        {
            SettingKind.List => ". It takes several.",
            SettingKind.Pairs => ". It takes several, by name.",
            _ => ".",
        };

    private static string PythonType(Setting setting) =>
        setting.Kind switch
        {
            SettingKind.Flag => "bool",
            SettingKind.Number => "Number",
            SettingKind.Path => "File",
            SettingKind.List when setting.Key is not ("vary" or "at") => "Many",
            SettingKind.List or SettingKind.Pairs => "Pairs",
            _ => setting.Key == "horizon" || setting.Key == "risk-window" ? "Number" : "str",
        };

    private static string Wrap(string text, string first, string later, int width)
    {
        List<string> lines = [first[..^1]];
        foreach (string word in text.Split(' '))
        {
            if (lines[^1].Length + 1 + word.Length > width)
            {
                lines.Add(later[..^1]);
            }

            lines[^1] += " " + word;
        }

        return string.Concat(lines.Select(line => line + "\n"));
    }
}
