using HazardMeta.IO.Tables;

namespace HazardMeta.IO.Files;

/// <summary>The hidden list of the files that were written to a report's folder, with their checksums.</summary>
internal static class FileList
{
    public const string Name = ".hazmeta-files";

    private const string Header = "# HazardMeta output, format 1: the files that a later run may replace.";

    public static string Text(IEnumerable<(string Checksum, string Name)> entries) =>
        string.Join('\n', [Header, .. entries.Select(entry => $"{entry.Checksum}  {entry.Name}"), ""]);

    /// <summary>Empty if the folder has none.</summary>
    public static HashSet<(string Checksum, string Name)> In(string folder) =>
        !File.Exists(Path.Combine(folder, Name))
            ? []
            :
            [
                .. File.ReadLines(Path.Combine(folder, Name))
                    .Select(line => line.Split("  ", 2))
                    .Where(parts => parts.Length == 2 && !parts[1].Split('/', '\\').Contains("..") && !Path.IsPathRooted(parts[1]))
                    .Select(parts => (parts[0], parts[1])),
            ];

    public static string Checksum(string path)
    {
        // Excel keeps an open file locked for writing.
        using var stream = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete);
        return Convert.ToHexStringLower(new Sha256().Add(stream).Finish());
    }

    /// <summary>How a folder's files differ from its list.</summary>
    public static IEnumerable<string> Changes(string folder) =>
        In(folder)
            .GroupBy(entry => entry.Name, entry => entry.Checksum)
            .OrderBy(file => file.Key, StringComparer.Ordinal)
            .Select(file =>
                file.Count() > 1 ? "A run was stopped while it replaced the files, so they may be of two runs. Run it again"
                : !File.Exists(Path.Combine(folder, file.Key)) ? $"{file.Key} is missing"
                : Checksum(Path.Combine(folder, file.Key)) != file.Single() ? $"{file.Key} has been changed since it was written"
                : null
            )
            .OfType<string>()
            .Distinct();
}
