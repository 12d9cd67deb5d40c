using System.Net;
using System.Net.Sockets;

namespace HazardMeta.Tests.Tool;

public sealed class SlurmTests : IDisposable
{
    private const string Folder = "it's $(touch pwned) `x`; \"a b\"";
    private static readonly string[] Study = ["simulate", "oncology", "--scenarios", "2,8", "--replicates", "100", "--seed", "5"];

    private readonly Scratch scratch = new();
    private readonly List<System.Diagnostics.Process> daemons = [];

    [Fact]
    public void The_script_passes_paths_and_options_as_text()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "It needs a POSIX shell.");
        string script = scratch
            .Hazmeta([.. Study, "--out", Folder, "--slurm", "3", "--sbatch=--comment=a b; touch pwned", "--print-script"])
            .Succeeded()
            .Output;
        scratch
            .Run("sh", ["-c", "sbatch() { printf '%s\\n' \"$@\" >> arguments; cat >/dev/null; echo '7;cluster'; }\n" + script])
            .Succeeded();
        Assert.Superset(
            new HashSet<string> { "--array=1-3", "--comment=a b; touch pwned", scratch[Folder], "--dependency=afterany:7" },
            File.ReadLines(scratch["arguments"]).ToHashSet()
        );
        Assert.Empty(Directory.GetFiles(scratch.Folder, "pwned", SearchOption.AllDirectories));
    }

    [Fact]
    public void Options_go_to_the_job_that_they_suit_or_are_refused()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "It needs a POSIX shell.");
        string script = SlurmScript.Write(["hazmeta"], 50, "logs", ["--array=1-50%10", "-d", "afterok:3", "--quiet", "--clusters=a,b"]);
        scratch.Run("sh", ["-c", "sbatch() { echo \"$@\" >> arguments; cat >/dev/null; echo '7;b'; }\n" + script]).Succeeded();
        string[] jobs = File.ReadAllLines(scratch["arguments"]);
        Assert.Contains("--clusters=a,b --array=1-50%10 --dependency=afterok:3 /dev/stdin", jobs[0], StringComparison.Ordinal);
        Assert.Contains(
            "--dependency=afterany:7 --output=slurm-%j.out --clusters=a,b --clusters=b /dev/stdin",
            jobs[1],
            StringComparison.Ordinal
        );
        Assert.All(["--array=1-40", "-a0-49", "--arr=1-50:2", "--wait", "--test-only", "--wrap=ls"], option =>
            Refused(() => SlurmScript.Write(["hazmeta"], 50, "logs", [option]), option)
        );
    }

    [Fact]
    public void If_the_summary_is_refused_the_array_is_cancelled_and_named()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "It needs a POSIX shell.");
        var ran = scratch.Run(
            "sh",
            [
                "-c",
                "sbatch() { cat >/dev/null; case $* in *summary*) return 1 ;; esac; echo 7; }\nscancel() { echo \"cancelled $*\"; }\n"
                    + SlurmScript.Write(["hazmeta"], 2, "logs", []),
            ]
        );
        Assert.Equal((1, "cancelled 7\n"), (ran.ExitCode, ran.Output));
        Assert.Contains("the job array 7 is cancelled", ran.Errors, StringComparison.Ordinal);
    }

    [Fact]
    public void A_job_array_gives_the_local_result_even_after_a_task_is_killed()
    {
        Scratch.RequireTime();
        StartCluster();
        string expected = scratch.Hazmeta([.. Study, "--format", "json"]).Succeeded().Output;
        string Queue(params string[] options) => scratch.Run("squeue", ["--noheader", .. options]).Succeeded().Output.Trim();
        foreach (bool kill in (bool[])[false, true])
        {
            string folder = Folder + kill;
            scratch
                .Hazmeta([
                    .. Study,
                    "--out",
                    folder,
                    "--slurm",
                    "3",
                    "--sbatch=--time=10",
                    "--sbatch=--array=1-3%2",
                    "--sbatch=--quiet",
                    "--sbatch=--export=NONE",
                ])
                .Succeeded();
            if (kill)
            {
                Scratch.Await(() => Directory.GetFiles(scratch[folder + "/checkpoint"], "*.log").Length > 0, "a task keeps a replicate");
                scratch
                    .Run("scancel", ["--full", "--signal=KILL", Queue("--states=running", "--array", "--format=%i").Split('\n')[0]])
                    .Succeeded();
            }

            Scratch.Await(() => Queue().Length == 0, "the queue is empty");
            Assert.Equal(expected, File.ReadAllText(scratch[folder + "/result.json"]));

            // Only after a kill is anything left for the summary job to run.
            Assert.Equal(
                kill ? 2 : 3,
                Directory
                    .GetFiles(scratch[folder + "/slurm"])
                    .Count(log => File.ReadAllText(log).Contains("is done", StringComparison.Ordinal))
            );
        }
    }

    public void Dispose()
    {
        foreach (var daemon in Enumerable.Reverse(daemons))
        {
            daemon.Kill(entireProcessTree: true);
            daemon.WaitForExit();
            daemon.Dispose();
        }

        scratch.Dispose();
    }

    private static int FreePort()
    {
        using var listener = new TcpListener(IPAddress.Loopback, 0);
        listener.Start();
        return ((IPEndPoint)listener.LocalEndpoint).Port;
    }

    // One node on the loopback interface, with all its state in the scratch folder.
    private void StartCluster()
    {
        Scratch.Require("slurmctld");
        Scratch.Require("munged");
        Scratch.Require(Environment.IsPrivilegedProcess, "Slurm's daemons need root.");
        string host = Dns.GetHostName().Split('.')[0],
            folder = scratch.Folder;
        scratch.Run("sh", ["-c", "chmod 755 . && mkdir state spool && mungekey --keyfile=\"$PWD/munge.key\""]).Succeeded();
        scratch.Variables["SLURM_CONF"] = scratch.Write(
            "slurm.conf",
            Invariant(
                $"""
                ClusterName=test
                SlurmctldHost={host}(127.0.0.1)
                SlurmctldPort={FreePort()}
                SlurmdPort={FreePort()}
                SlurmUser=root
                AuthType=auth/munge
                AuthInfo=socket={folder}/munge.sock
                MailProg=/bin/true
                CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
                ProctrackType=proctrack/linuxproc
                TaskPlugin=task/none
                SelectType=select/cons_tres
                SelectTypeParameters=CR_CPU
                SchedulerParameters=batch_sched_delay=0,sched_interval=1
                SlurmdParameters=config_overrides
                StateSaveLocation={folder}/state
                SlurmdSpoolDir={folder}/spool
                SlurmctldPidFile={folder}/slurmctld.pid
                SlurmdPidFile={folder}/slurmd.pid
                NodeName={host} NodeAddr=127.0.0.1 CPUs=2 State=UNKNOWN
                PartitionName=main Nodes=ALL Default=YES State=UP

                """
            )
        );
        void Start(string program, params string[] arguments)
        {
            daemons.Add(scratch.Start(program, arguments));
            daemons[^1].BeginErrorReadLine();
            daemons[^1].BeginOutputReadLine();
        }

        Start(
            "munged",
            "--foreground",
            $"--key-file={folder}/munge.key",
            $"--socket={folder}/munge.sock",
            $"--pid-file={folder}/munged.pid",
            $"--seed-file={folder}/munged.seed"
        );
        Scratch.Await(() => File.Exists(scratch["munge.sock"]), "munged listens");
        Start("slurmctld", "-D");
        Start("slurmd", "-D");
        Scratch.Await(() => scratch.Run("sinfo", ["--noheader", "--format=%T"]).Output.Trim() == "idle", "the node is idle");
    }
}
