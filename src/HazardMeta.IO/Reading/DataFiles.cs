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
    private static readonly string[] Extensions =
    [
        ".sas7bdat",
        ".xpt",
        ".json",
        ".ndjson",
        ".dsjc",
        ".parquet",
        ".csv",
        ".tsv",
        ".txt",
        ".rds",
        ".rda",
        ".rdata",
        ".dta",
        ".xlsx",
        ".xls",
    ];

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
                            && !Path.GetFileName(file).StartsWith("adaette", StringComparison.OrdinalIgnoreCase)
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
            return Open(InputFile.At(path), options, own => TableCopy.KnownChecksum(path, own));
        }
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException)
        {
            throw new InputException(Problem.OfFile($"The file '{path}' cannot be read: {exception.Message}"));
        }
    }

    /// <inheritdoc cref="Open(string, ReadOptions)"/>
    public static Opened Open(InputFile file, ReadOptions options) => Open(file, options, own => own);

    private static Opened Open(InputFile file, ReadOptions options, Func<string, string> knownChecksum)
    {
        if (Download.Of(file.Name, file.Open) is { } download)
        {
            return new(RecordTables.Read(download, file.Name, options), []);
        }

        // The start shows whether the rows are patients. Only a table of trials is ever held whole.
        var source = TableChoice.Open(file, options, startOnly: true);
        if (PatientFile.In(source, file, options) is [_, ..] files)
        {
            return Of(files, options);
        }

        source = source.IsCut ? TableChoice.Open(file, options) : source;
        return new(SheetTables.Read(source, file.Name, knownChecksum(file.Checksum()), options), []);
    }

    private static Opened Of(PatientFile[] files, ReadOptions options) =>
        files[0].Header.Kind is PatientRows.Adsl or PatientRows.Adae ? new(null, files) : new(PatientTables.Read(files, options), []);
}
