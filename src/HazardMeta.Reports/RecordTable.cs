using HazardMeta.Data;
using HazardMeta.IO;
using HazardMeta.IO.Files;
using HazardMeta.IO.Registry;
using HazardMeta.IO.Tables;
using HazardMeta.Reports.Tables;

namespace HazardMeta.Reports;

/// <summary>Registry records or patients as a table with one row an arm and outcome. That of records is to check and correct, and <see cref="TrialTable"/> reads it
/// to the same trials. That of patients has their counts alone, and can be shared.</summary>
public sealed class RecordTable
{
    private readonly Func<CancellationToken, DataTable> make;
    private readonly long rows;

    /// <summary>Takes the records or the patients that were read.</summary>
    /// <exception cref="InputException">The source is not registry records, or has problems.</exception>
    public RecordTable(TrialTable source)
    {
        if (
            (source.Parts is [] ? [source] : source.Parts).Select(part => part.Patients).ToList() is var patients
            && !patients.Contains(null)
        )
        {
            InputException.ThrowIfAny(source.Faults);
            var counts = PatientCounts.Of(patients!);
            (make, rows) = (_ => counts, counts.Rows.LongCount());
            Warnings =
            [
                .. source.AllWarnings().Where(warning => !warning.IsOfSelection),
                .. rows < FileLimits.Rows ? [] : new[] { new Notice("too-many-rows", TooLong) },
            ];
            return;
        }

        var records =
            source.Records
            ?? throw new InputException(
                $"{source.Name} {(source.Parts is [] ? "is a table already, and every command reads it as it is" : "are of different kinds, or tables already")}. {Subcommand.Import} takes ClinicalTrials.gov records, or files of patients."
            );
        InputException.ThrowIfAny(source.Faults);
        make = cancellation =>
            new(
                "records",
                Records.Columns,
                records.Outcomes.SelectMany(
                    (term, i) =>
                    {
                        cancellation.ThrowIfCancellationRequested();
                        return records.Rows(term, withText: i == 0);
                    }
                )
            );
        rows = (long)records.Outcomes.Length * records.Used.Sum(record => record.Arms.Length);
        Warnings = [.. records.Warnings, .. rows < FileLimits.Rows ? [] : new[] { new Notice("too-many-rows", TooLong) }];
    }

    /// <summary>What the table does not show, such as the records that are left out.</summary>
    public IReadOnlyList<Notice> Warnings { get; }

    private Phrase TooLong =>
        Say(
            $"The table has {rows:N0} rows, and HazardMeta reads fewer than {FileLimits.Rows:N0}. Import only some outcomes, with {Flag.Outcome.Taking("NAME")}."
        );

    /// <summary>Writes it as CSV in UTF-8, without the byte-order mark that <see cref="Save(string)"/> adds for Excel.</summary>
    public void Write(Stream stream) => Write(stream, default);

    /// <summary>Writes a new file: a workbook if its name ends in .xlsx, and else CSV.</summary>
    /// <exception cref="InputException">The file exists, and so may hold corrections; or it cannot be written.</exception>
    public void Save(string path) => Save(path, default);

    internal void Write(Stream stream, CancellationToken cancellation) => make(cancellation).WriteCsv(stream, isMarked: false);

    internal void Save(string path, CancellationToken cancellation)
    {
        var table = make(cancellation);
        bool isWorkbook = path.EndsWith(".xlsx", StringComparison.OrdinalIgnoreCase);
        InputException.ThrowIfAny(
            Path.GetFileName(path).Length == 0 || Directory.Exists(path)
                ? [$"--save '{path}' is not a file's name. Give one, such as trials.csv."]
            : isWorkbook && rows >= FileLimits.Rows ? [TooLong]
            : []
        );
        AtomicFile.PrepareFolder(Path.GetDirectoryName(Path.GetFullPath(path))!);
        if (
            File.Exists(path)
            || !AtomicFile.Write(path, isWorkbook ? stream => DataTable.WriteWorkbook([table], stream) : table.WriteCsv, overwrite: false)
        )
        {
            throw new InputException(
                $"'{path}' exists, and may hold your corrections, so it is not overwritten. Delete it, or --save under another name."
            );
        }
    }
}
