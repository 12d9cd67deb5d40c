namespace HazardMeta.Bench;

/// <summary>Prints a Markdown table, and puts it between the marks of its name in the page of the manual that has them.</summary>
internal static class DocsTable
{
    public static void Write(string name, string headers, IEnumerable<string> rows)
    {
        string table = string.Concat(
            rows.Prepend(string.Join('|', headers.Split('|').Select(_ => "---")))
                .Prepend(headers)
                .Select(row => $"| {row.Replace("|", " | ", StringComparison.Ordinal)} |\n")
        );
        Console.WriteLine(table);
        string start = $"<!-- {name} -->\n",
            path = Directory
                .GetFiles("docs", "*.md", SearchOption.AllDirectories)
                .Single(page => File.ReadAllText(page).Contains(start, StringComparison.Ordinal)),
            text = File.ReadAllText(path);
        int from = text.IndexOf(start, StringComparison.Ordinal) + start.Length,
            to = text.IndexOf($"<!-- /{name} -->", StringComparison.Ordinal);
        File.WriteAllText(path, $"{text[..from]}\n{table}\n{text[to..]}");
    }
}
