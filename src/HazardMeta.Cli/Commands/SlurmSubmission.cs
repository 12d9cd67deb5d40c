using System.Diagnostics;
using HazardMeta.Cli.Output;
using HazardMeta.Data;
using HazardMeta.IO;
using HazardMeta.Simulation;

namespace HazardMeta.Cli.Commands;

/// <summary>Hands a simulation to Slurm, as jobs that run this same installation on the study's copy in the output folder.</summary>
internal static class SlurmSubmission
{
    public static int Run(
        Study study,
        SimulationOptions options,
        string studyPath,
        string folder,
        int tasks,
        string[] sbatchOptions,
        bool onlyPrint
    )
    {
        string host = Environment.ProcessPath!,
            logs = Directory.CreateDirectory(Path.Combine(folder, "slurm")).FullName;
        string[] command =
        [
            host,
            .. Path.GetFileNameWithoutExtension(host) == "dotnet"
                ? [Path.Combine(AppContext.BaseDirectory, "hazmeta.dll")]
                : Array.Empty<string>(),
            "simulate",
            Path.GetFullPath(studyPath),
            "--out",
            Path.GetFullPath(folder),
            "--replicates",
            Invariant($"{study.Replicates}"),
            .. options.Scenarios.Count > 0 ? ["--scenarios", string.Join(',', options.Scenarios)] : Array.Empty<string>(),
        ];
        string script = SlurmScript.Write(command, tasks, logs, sbatchOptions);
        if (onlyPrint)
        {
            Terminal.Result(script);
            return ExitCode.Done;
        }

        if (
            OperatingSystem.IsWindows()
            || !(Environment.GetEnvironmentVariable("PATH") ?? "")
                .Split(Path.PathSeparator)
                .Any(directory => File.Exists(Path.Combine(directory, "sbatch")))
        )
        {
            throw new InputException(
                "--slurm needs sbatch, which is not on the PATH. Run this on a login node of the cluster, or add --print-script."
            );
        }

        using var shell = Process.Start(new ProcessStartInfo("/bin/sh", ["-c", script]))!;
        shell.WaitForExit();
        Terminal.Note(
            shell.ExitCode == 0
                ? $"The report will be {Path.Combine(folder, "report.html")}; the jobs' logs go to {logs}."
                : "error: sbatch refused a job, for the reason above. Check the --sbatch options; --print-script shows what is submitted."
        );
        return shell.ExitCode == 0 ? ExitCode.Done : ExitCode.Failure;
    }
}
