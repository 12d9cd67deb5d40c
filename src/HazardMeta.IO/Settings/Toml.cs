using System.Text.RegularExpressions;
using HazardMeta.Data;
using Tomlyn;
using Tomlyn.Model;
using Tomlyn.Parsing;
using Tomlyn.Serialization;
using Tomlyn.Syntax;

namespace HazardMeta.IO.Settings;

/// <summary>What settings files and study files share of TOML.</summary>
internal static partial class Toml
{
    public const string VersionKey = "format-version";

    /// <summary>The top table, without its version.</summary>
    /// <exception cref="InputException">The text is not TOML, or is of a later format.</exception>
    public static TomlTable Parse(string text, string name, int version)
    {
        // In double quotes a backslash is an escape: C:\data is an error, and C:\new a line break.
        if (WindowsPath().Match(text) is { Success: true } path)
        {
            throw new InputException(
                Invariant(
                    $"{name}, line {text.AsSpan(0, path.Index).Count('\n') + 1}: within double quotes a backslash starts an escape, so this is not the Windows path that it looks like. Put the path in single quotes, as in {path.Groups[1].Value} = '{path.Groups[2].Value}', or write it with forward slashes."
                )
            );
        }

        // The deserializer lets a repeated key overwrite the first; the syntax's own validation does not.
        var faults = SyntaxParser.Parse(text, name, validate: true).Diagnostics;
        if (faults.FirstOrDefault(found => found.Kind == DiagnosticMessageKind.Error) is { } fault)
        {
            int line = fault.Span.Start.Line;
            string remedy =
                text.Split('\n').ElementAtOrDefault(line)?.Contains('\\') == true
                    ? "Put text with a backslash, such as a Windows path, in single quotes."
                    : "Write each setting once as key = value, with text in quotes and several values as one list: key = [\"A\", \"B\"].";
            throw new InputException(
                Invariant($"{name}, line {line + 1}, is not valid TOML: {fault.Message.Trim().TrimEnd('.')}. {remedy}")
            );
        }

        var table = Deserialize(text, name);

        if (table.TryGetValue(VersionKey, out object? stated) && stated is not (long and >= 1L))
        {
            throw new InputException(
                Invariant($"{name}: {VersionKey} must be a whole number without quotes. Write {VersionKey} = {version}.")
            );
        }

        if (stated is long number && number > version)
        {
            throw new InputException(
                Invariant($"{name} has {VersionKey} {stated}, and this HazardMeta reads up to {version}. Update HazardMeta.")
            );
        }

        table.Remove(VersionKey);
        return table;
    }

    /// <summary>A table's entries as options. A nested table gives NAME=VALUE pairs, with dots between the parts of a name.</summary>
    public static IEnumerable<SettingValue> ReadSettings(TomlTable table, string origin, string folder) =>
        table.Select(entry =>
        {
            bool isPath = Setting.All.Any(setting => setting.Key == entry.Key && setting.Kind == SettingKind.Path);
            return new SettingValue(
                entry.Key,
                [
                    .. Flatten(entry.Value, null)
                        .Select(value => isPath && value is not ("-" or "") && folder.Length > 0 ? Path.Combine(folder, value) : value),
                ],
                $"{origin}, {entry.Key}"
            );
        });

    /// <summary>One line for each option.</summary>
    public static IEnumerable<string> WriteSettings(IEnumerable<SettingValue> values) =>
        values.Select(value =>
            $"{value.Key} = "
            + Setting.Find(value.Key).Kind switch
            {
                SettingKind.Number or SettingKind.Flag => value.Values[0],
                var kind when kind == SettingKind.List || (kind == SettingKind.Path && value.Values.Count > 1) =>
                    $"[{string.Join(", ", value.Values.Select(Quote))}]",
                SettingKind.Pairs =>
                    $"{{ {string.Join(", ", value.Values.Select(pair => string.Join(" = ", pair.Split('=', 2).Select(Quote))))} }}",
                _ => Quote(value.Values[0]),
            }
        );

    public static string Quote(string text) => new StringValueSyntax(text).ToString();

    private static TomlTable Deserialize(string text, string name)
    {
        try
        {
            return TomlSerializer.Deserialize<TomlTable>(text, TomlTypes.Default) ?? [];
        }
        catch (TomlException exception)
        {
            throw new InputException($"{name} is not valid TOML: {exception.Message.Trim()}");
        }
    }

    private static IEnumerable<string> Flatten(object? value, string? name) =>
        value switch
        {
            TomlTable table => table.SelectMany(entry => Flatten(entry.Value, name is null ? entry.Key : $"{name}.{entry.Key}")),
            TomlArray array => array.SelectMany(item => Flatten(item, name)),
            TomlTableArray tables => tables.SelectMany(item => Flatten(item, name)),
            _ => [(name is null ? "" : name + "=") + Convert.ToString(value, CultureInfo.InvariantCulture)],
        };

    // A path with a backslash that is not doubled, and escapes no quote or code point.
    [GeneratedRegex(
        """^[ \t]*(data|out|map-prior|since|rbest)[ \t]*=[ \t]*"((?:[^"\\\n]|\\\\)*\\(?![\\"]|u[0-9A-Fa-f]{4}|U[0-9A-Fa-f]{8})[^"\n]*)(?=")""",
        RegexOptions.Multiline
    )]
    private static partial Regex WindowsPath();
}

/// <summary>Lets a native build read TOML without reflection.</summary>
[TomlSerializable(typeof(TomlTable))]
internal sealed partial class TomlTypes : TomlSerializerContext;
