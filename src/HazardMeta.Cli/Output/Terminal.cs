using System.Text;
using HazardMeta.Data;
using HazardMeta.IO;
using HazardMeta.IO.Json;
using HazardMeta.IO.Settings;
using HazardMeta.Reports.Answers;

namespace HazardMeta.Cli.Output;

/// <summary>Results go to standard output and all else to standard error, both in UTF-8 whatever the locale.</summary>
internal static class Terminal
{
    private const int MostProblems = 200;

    static Terminal()
    {
        if (OperatingSystem.IsWindows())
        {
            Console.OutputEncoding = new UTF8Encoding(false);
        }
    }

    /// <summary>Whether standard error could not be written to.</summary>
    public static bool HasLostMessages { get; private set; }

    /// <summary>Whether anything has gone to standard output.</summary>
    public static bool HasResult { get; private set; }

    public static void Result(string text)
    {
        HasResult = true;
        Write(Console.OpenStandardOutput(), text);
    }

    /// <summary>A text holds its warnings. Beside JSON they go to standard error too.</summary>
    public static void Result(Answer answer, RunSettings settings, TrialTable? source)
    {
        if (settings.Format != OutputFormat.Json)
        {
            Result(answer.ForTerminal(source, settings.Details));
            return;
        }

        Warnings(answer.Warnings);
        HasResult = true;
        using var stream = Console.OpenStandardOutput();
        JsonText.Write(stream, answer.Views);
    }

    public static void Note(Phrase message) =>
        Status(string.Concat(CommandLineWords.Of(message).Select(letter => char.IsControl(letter) ? ' ' : letter)) + "\n");

    /// <summary>Writes to standard error as it is.</summary>
    public static void Status(string text)
    {
        try
        {
            Write(Console.OpenStandardError(), text);
        }
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException or ArgumentOutOfRangeException)
        {
            HasLostMessages = true;
        }
    }

    public static void Problems(IReadOnlyList<Problem> problems)
    {
        foreach (var problem in problems.Take(MostProblems))
        {
            Note($"error: {problem.Message}");
        }

        if (problems.Count > MostProblems)
        {
            Note($"error: and {problems.Count - MostProblems} more; `hazmeta check --format json` lists all that a file has.");
        }
    }

    public static void Warnings(IEnumerable<Notice> warnings)
    {
        foreach (var warning in warnings)
        {
            Note($"warning: {warning.Phrase}");
        }
    }

    private static void Write(Stream stream, string text)
    {
        using (stream)
        {
            stream.Write(Encoding.UTF8.GetBytes(text));
        }
    }

    /// <summary>Says that a report was written, and what it lacks; nothing where <paramref name="notes"/> is null.</summary>
    public static void Wrote(string? folder, IReadOnlyList<string>? notes)
    {
        if (notes is not null)
        {
            Warnings(notes.Select(note => new Notice("report", note)));
            Note($"Wrote {Path.Combine(folder!, "report.html")} and report.docx, with the figures and tables.");
        }
    }
}
