using HazardMeta.Data;

namespace HazardMeta.IO.Tables;

/// <summary>The rows under a header, column by column.</summary>
/// <param name="columns">The columns, still empty.</param>
/// <param name="skipsHiddenRows">Whether the rows that a workbook hides are left out.</param>
internal sealed class CodedTable(CodedColumn[] columns, bool skipsHiddenRows = false)
{
    public CodedColumn[] Columns => columns;

    /// <summary>Each row's line in the file.</summary>
    public List<int> Lines { get; } = [];

    /// <summary>The lines whose cells cannot be told apart, or are not as many as the header's. They are not among the rows.</summary>
    public List<int> Damaged { get; } = [];

    /// <summary>The lines that a workbook hides, whether or not they are among the rows.</summary>
    public List<int> Hidden { get; } = [];

    public int Count => Lines.Count;

    /// <summary>Takes all rows of a sheet that lie below a line.</summary>
    public void Fill(Sheet sheet, int headerLine)
    {
        if (sheet.FillAll is { } fill)
        {
            fill(this, headerLine);
            return;
        }

        foreach (var row in sheet.Rows.Where(row => row.Line > headerLine))
        {
            if (row.Damage is not null || (sheet.Delimiter is not null && row.Cells.Length != columns.Length))
            {
                Damaged.Add(row.Line);
            }
            else
            {
                Add(row);
            }
        }
    }

    public void Add(Row row)
    {
        if (row.IsHidden)
        {
            Hidden.Add(row.Line);
            if (skipsHiddenRows)
            {
                return;
            }
        }

        StartRow(row.Line);
        for (int i = 0; i < columns.Length; i++)
        {
            columns[i].Add(row[i]);
        }
    }

    /// <exception cref="InputException">There are too many rows.</exception>
    public void StartRow(int line)
    {
        FileLimits.CheckPatientRows(Count + 1);
        Lines.Add(line);
    }
}
