using System.Diagnostics;
using System.Text.Json;

namespace HazardMeta.Tests.Support;

internal sealed record Ran(int ExitCode, string Output, string Errors)
{
    public JsonElement Json => JsonDocument.Parse(Succeeded().Output).RootElement;

    public Ran Succeeded()
    {
        Assert.True(ExitCode == 0, Invariant($"Exit code {ExitCode}: {Errors}{Output}"));
        return this;
    }
}

/// <summary>A temporary folder, in which programs can be run.</summary>
internal sealed class Scratch : IDisposable
{
    public static string Tool { get; } = Path.Combine(AppContext.BaseDirectory, "hazmeta.dll");

    public static bool IsCI => Environment.GetEnvironmentVariable("CI") == "true";

    public string Folder { get; } = Directory.CreateTempSubdirectory("hazmeta-").FullName;

    public Dictionary<string, string> Variables { get; } = [];

    public string this[string name] => Path.Combine(Folder, name);

    /// <summary>Skips the test where the program is missing, but never in CI.</summary>
    public static void Require(string program) =>
        Require(
            Environment.GetEnvironmentVariable("PATH")!.Split(Path.PathSeparator).Any(folder => File.Exists(Path.Combine(folder, program))),
            $"{program} is not installed."
        );

    public static void Require(bool holds, string otherwise)
    {
        Assert.False(!holds && IsCI, otherwise);
        Assert.SkipUnless(holds, otherwise);
    }

    /// <summary>Skips a slow test outside CI, so that the rest stay quick to run.</summary>
    public static void RequireTime() => Assert.SkipUnless(IsCI, "It is slow. Set CI=true to run it.");

    public string Write(string name, string text)
    {
        File.WriteAllText(this[name], text);
        return this[name];
    }

    public Process Start(string program, params string[] arguments)
    {
        var start = new ProcessStartInfo(program, arguments)
        {
            WorkingDirectory = Folder,
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        foreach (var (name, value) in Variables)
        {
            start.Environment[name] = value;
        }

        return Process.Start(start)!;
    }

    public Ran Run(string program, string[] arguments, string input = "")
    {
        using var process = Start(program, arguments);
        Task<string> output = process.StandardOutput.ReadToEndAsync(),
            errors = process.StandardError.ReadToEndAsync();
        process.StandardInput.Write(input);
        process.StandardInput.Close();
        if (!process.WaitForExit(TimeSpan.FromMinutes(10)))
        {
            process.Kill(entireProcessTree: true);
            Assert.Fail($"{program} hangs.");
        }

        return new Ran(process.ExitCode, output.Result, errors.Result);
    }

    public Ran Hazmeta(params string[] arguments) => Run("dotnet", [Tool, .. arguments]);

    /// <summary>Runs code in the system's Python, which must have these modules, and gives what it prints.</summary>
    public string Python(string code, params string[] modules)
    {
        const string Interpreter = "/usr/bin/python3";
        Require(
            File.Exists(Interpreter) && Run(Interpreter, ["-c", $"import {string.Join(", ", modules)}"]).ExitCode == 0,
            $"The system's Python lacks {string.Join(" or ", modules)}."
        );
        return Run(Interpreter, ["-X", "utf8", "-c", code]).Succeeded().Output;
    }

    /// <summary>Runs R code that needs these packages, and gives the words that it prints.</summary>
    public string[] R(string code, params string[] packages)
    {
        Require("Rscript");
        var ran = Run(
            "Rscript",
            [
                Write(
                    "script.R",
                    string.Concat(packages.Select(name => $"if (!suppressMessages(require({name}))) quit(status = 77)\n")) + code
                ),
            ]
        );
        Require(ran.ExitCode != 77, $"R lacks one of the packages {string.Join(", ", packages)}.");
        return ran.Succeeded().Output.Split([' ', '\n'], StringSplitOptions.RemoveEmptyEntries);
    }

    /// <summary>Waits for something that another process does. The bound only keeps a broken test from hanging.</summary>
    public static void Await(Func<bool> happened, string what)
    {
        for (var clock = Stopwatch.StartNew(); !happened(); Thread.Sleep(50))
        {
            Assert.True(clock.Elapsed < TimeSpan.FromMinutes(5), $"Gave up waiting until {what}.");
        }
    }

    public void Dispose()
    {
        try
        {
            Directory.Delete(Folder, recursive: true);
        }
        catch (IOException)
        {
            // A child of a killed browser or daemon may still be writing. What is left lies in the temporary folder.
        }
    }
}
