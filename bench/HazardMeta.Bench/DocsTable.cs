namespace HazardMeta.Bench;

/// <summary>Prints a Markdown table, and puts it between the marks of its name in a docs page.</summary>
internal static class DocsTable
{
    public static void Write(string page, string name, string headers, IEnumerable<string> rows)
    {
        string table = string.Concat(
            rows.Prepend(string.Join('|', headers.Split('|').Select(_ => "---")))
                .Prepend(headers)
                .Select(row => $"| {row.Replace("|", " | ", StringComparison.Ordinal)} |\n")
        );
        Console.WriteLine(table);
        string path = Path.Combine("docs", page),
            text = File.ReadAllText(path),
            start = $"<!-- {name} -->\n";
        int from = text.IndexOf(start, StringComparison.Ordinal) + start.Length,
            to = text.IndexOf($"<!-- /{name} -->", StringComparison.Ordinal);
        File.WriteAllText(path, $"{text[..from]}\n{table}\n{text[to..]}");
    }
}
