using HazardMeta.Data;

namespace HazardMeta.IO.Tables;

/// <summary>The rows under a header, column by column.</summary>
internal sealed class CodedTable(CodedColumn[] columns)
{
    public CodedColumn[] Columns => columns;

    /// <summary>Each row's line in the file.</summary>
    public List<int> Lines { get; } = [];

    /// <summary>The lines whose cells cannot be told apart, or are not as many as the header's. They are not among the rows.</summary>
    public List<int> Damaged { get; } = [];

    public int Count => Lines.Count;

    /// <summary>Takes the rows of a sheet that lie below a line.</summary>
    public void Fill(Sheet sheet, int headerLine)
    {
        foreach (var row in sheet.Rows.Where(row => row.Line > headerLine))
        {
            if (row.Damage is not null || (sheet.Delimiter is not null && row.Cells.Length != columns.Length))
            {
                Damaged.Add(row.Line);
                continue;
            }

            StartRow(row.Line);
            foreach (var (index, column) in columns.Index().Where(column => !column.Item.TryAdd(row[column.Index].Text)))
            {
                column.Add(row[index].Text, row[index]);
            }
        }
    }

    /// <exception cref="InputException">There are too many rows.</exception>
    public void StartRow(int line) =>
        Lines.Add(
            Count < FileLimits.PatientRows
                ? line
                : throw new InputException(
                    Invariant($"The file has more than the limit of {FileLimits.PatientRows:N0} rows. Give each study a file of its own.")
                )
        );
}
