using System.Text;
using HazardMeta.Data;
using HazardMeta.IO.Settings;
using HazardMeta.Reports.Wording;

namespace HazardMeta.Reports.Documents;

/// <summary>Renders blocks for a terminal, as plain text without colour or box drawing, so that it pastes anywhere.</summary>
internal static class TextRenderer
{
    private const int Width = 100;

    public static string Render(IEnumerable<Block> blocks)
    {
        var text = new StringBuilder();
        Block? previous = null;
        foreach (var block in blocks)
        {
            if (block is Picture or Bullets { Items: [] } or Paragraph { Whole.IsEmpty: true })
            {
                continue;
            }

            text.Append(previous is null or Heading ? "" : "\n");
            previous = block;
            switch (block)
            {
                case Heading heading:
                    text.Append(Letters.Clean(CommandLineWords.Of(heading.Text))).Append('\n');
                    break;
                case Lead lead:
                    Wrap(text, "", lead.Text);
                    break;
                case Paragraph paragraph:
                    Wrap(text, "  ", paragraph.Whole);
                    break;
                case Facts facts:
                    int widest = facts.Items.Max(item => item.Label.Length);
                    foreach (var (label, value) in facts.Items)
                    {
                        Wrap(text, $"  {label.PadRight(widest)}  ", value);
                    }

                    break;
                case Bullets bullets:
                    foreach (var item in bullets.Items)
                    {
                        Wrap(text, bullets.AreWarnings ? "  ! " : "  - ", item);
                    }

                    break;
                case Grid grid:
                    Tabulate(text, grid);
                    break;
            }
        }

        return text.ToString();
    }

    private static int Cells(string text)
    {
        int cells = 0;
        foreach (var letter in text.EnumerateRunes())
        {
            cells += Letters.Cells(letter);
        }

        return cells;
    }

    private static void Wrap(StringBuilder text, string prefix, Phrase phrase)
    {
        string content = CommandLineWords.Of(phrase);
        int used = prefix.Length;
        text.Append(Letters.Clean(prefix));
        foreach (string word in Letters.Clean(content).Split(' ', StringSplitOptions.RemoveEmptyEntries))
        {
            if (used > prefix.Length && used + 1 + Cells(word) > Width)
            {
                text.Append('\n').Append(' ', used = prefix.Length);
            }

            string spaced = used > prefix.Length ? " " + word : word;
            text.Append(spaced);
            used += Cells(spaced);
        }

        text.Append('\n');
    }

    private static void Tabulate(StringBuilder text, Grid grid)
    {
        List<string[]> rows = [grid.Headers, .. grid.Rows];
        var widths = new int[grid.Headers.Length];
        foreach (string[] row in rows)
        {
            for (int column = 0; column < row.Length; column++)
            {
                widths[column] = Math.Max(widths[column], Math.Min(60, Cells(row[column])));
            }
        }

        foreach (string[] row in rows)
        {
            var line = new StringBuilder();
            for (int column = 0; column < row.Length; column++)
            {
                int padding = Math.Max(0, widths[column] - Cells(row[column]));
                line.Append(' ', 2 + (grid.IsRight(column) ? padding : 0))
                    .Append(Letters.Clean(row[column]))
                    .Append(' ', grid.IsRight(column) ? 0 : padding);
            }

            text.Append(line.ToString().TrimEnd()).Append('\n');
        }
    }
}
