using HazardMeta.Data;
using HazardMeta.IO.Patients;
using HazardMeta.IO.Registry;
using HazardMeta.IO.Tables;

namespace HazardMeta.IO.Reading;

/// <summary>What one file turned out to be: a table, or ADSL or ADAE, which make a table only together.</summary>
internal sealed record Opened(TrialTable? Table, PatientFile[] Adam)
{
    public TrialTable Alone(ReadOptions options) => Table ?? PatientTables.Read(Adam, options);
}

/// <summary>Tells files of patients from tables of trials, and opens either.</summary>
internal static class DataFiles
{
    private static readonly string[] Extensions = [".xpt", ".csv", ".tsv", ".txt", ".rds", ".rda", ".dta", ".xlsx"];

    /// <summary>A folder's files of ADSL and ADAE, by their names; any other path as it is.</summary>
    public static string[] Expand(string path)
    {
        try
        {
            string[] Named(string start) =>
                [
                    .. Directory
                        .EnumerateFiles(path)
                        .Where(file =>
                            Path.GetFileName(file).StartsWith(start, StringComparison.OrdinalIgnoreCase)
                            && Extensions.Contains(Path.GetExtension(file).ToLowerInvariant())
                        )
                        .Order(StringComparer.Ordinal),
                ];
            return Directory.Exists(path) && (Named("adsl"), Named("adae")) is ([_, ..] adsl, [_, ..] adae) ? [.. adsl, .. adae] : [path];
        }
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException)
        {
            return [path];
        }
    }

    /// <exception cref="InputException">The file cannot be read at all.</exception>
    public static Opened Open(string path, ReadOptions options)
    {
        try
        {
            if (
                File.Exists(path)
                && new FileInfo(path).Length > LongFile.Bytes
                && PatientFile.In(() => new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite), path, options)
                    is [_, ..] files
            )
            {
                return Of(files, options);
            }
        }
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException)
        {
            throw new InputException($"The file '{path}' cannot be read: {exception.Message}");
        }

        return Open(FileLimits.ReadAll(path), path, options);
    }

    /// <inheritdoc cref="Open(string, ReadOptions)"/>
    public static Opened Open(byte[] bytes, string name, ReadOptions options)
    {
        if (Download.Of(name, () => new MemoryStream(bytes)) is { } download)
        {
            return new(RecordTables.Read(download, name, options), []);
        }

        if (bytes.Length > LongFile.Bytes && PatientFile.In(() => new MemoryStream(bytes), name, options) is [_, ..] streamed)
        {
            return Of(streamed, options);
        }

        var source = TableChoice.Open(bytes, name, options);
        return PatientFile.In(source, name, () => Sha256.Of(bytes), options) is [_, ..] files
            ? Of(files, options)
            : new(SheetTables.Read(source, name, Sha256.Of(bytes), options), []);
    }

    private static Opened Of(PatientFile[] files, ReadOptions options) =>
        files[0].Header.Kind is PatientRows.Adsl or PatientRows.Adae ? new(null, files) : new(PatientTables.Read(files, options), []);
}
