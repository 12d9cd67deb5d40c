namespace HazardMeta.IO;

/// <summary>Writes commands for a POSIX shell, in which every argument stays text.</summary>
public static class Shell
{
    /// <summary>The arguments with spaces between them, each in single quotes unless it needs none.</summary>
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
}
