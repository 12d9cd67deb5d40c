namespace HazardMeta.IO;

/// <summary>Writes commands in which every argument stays text.</summary>
internal static class Shell
{
    /// <summary>For a POSIX shell: the arguments with spaces between them, each in single quotes unless it needs none.</summary>
    public static string Join(IEnumerable<string> arguments) =>
        string.Join(
            ' ',
            arguments.Select(argument =>
                argument.Length > 0
                && argument.All(letter => char.IsAsciiLetterOrDigit(letter) || letter is '-' or '_' or '.' or '/' or ',' or '=' or ':')
                    ? argument
                    : $"'{argument.Replace("'", "'\\''", StringComparison.Ordinal)}'"
            )
        );

    /// <summary>For the shell that this system's user is likely to type in.</summary>
    internal static string Typed(IEnumerable<string> arguments) => OperatingSystem.IsWindows() ? ForWindows(arguments) : Join(arguments);

    /// <summary>For cmd.exe. If <see cref="SuitsAll"/>, POSIX shells and PowerShell read it alike.</summary>
    internal static string ForWindows(IEnumerable<string> arguments)
    {
        // Backslashes are doubled only before a quote. %NAME% would be replaced even within quotes, so its signs go outside them, after a caret.
        static bool HasVariable(string text) =>
            text.Split('%') is [_, .. var between, _]
            && Array.Exists(between, part => part is [var first, ..] && (char.IsLetter(first) || first == '_'));
        static string Quoted(string text) =>
            $"\"{string.Join("\"\"", text.Split('"').Select(part => part + new string('\\', part.Length - part.TrimEnd('\\').Length)))}\"";
        return string.Join(
            ' ',
            arguments.Select(argument =>
                argument.Length > 0
                && argument.All(letter => char.IsAsciiLetterOrDigit(letter) || letter is '-' or '_' or '.' or '/' or '=' or ':')
                    ? argument
                : !HasVariable(argument) ? Quoted(argument)
                : string.Concat(
                    argument
                        .Split('%')
                        .Select((part, i) => (i > 0 ? "^%" : "") + (part.Length > 0 || argument.Length == 0 ? Quoted(part) : ""))
                )
            )
        );
    }

    /// <summary>Whether no argument has a sign that some shell reads within double quotes.</summary>
    internal static bool SuitsAll(IEnumerable<string> arguments) =>
        !arguments.Any(argument =>
            argument.AsSpan().ContainsAny("\"$`%!") || argument.EndsWith('\\') || argument.Contains(@"\\", StringComparison.Ordinal)
        );
}
