using HazardMeta.IO.Studies;

namespace HazardMeta.IO;

/// <summary>The shell script that submits a simulation to Slurm: its shards as a job array, then a job that summarises.</summary>
public static class SlurmScript
{
    /// <summary>Writes the script. The summary runs however the array ended, and so also finishes what a failed task left.</summary>
    /// <param name="command">The program and its arguments, with <c>--out</c> and without <c>--shard</c> or <c>--threads</c>. Paths must be absolute.</param>
    /// <param name="shards">The number of tasks.</param>
    /// <param name="logFolder">An existing folder for the jobs' output.</param>
    /// <param name="sbatchOptions">Further options, which override ours. A dependency and a limit on the array go to the array alone, and the rest to both jobs.</param>
    /// <exception cref="Data.InputException">An option would break the pair of jobs.</exception>
    public static string Write(IReadOnlyList<string> command, int shards, string logFolder, IReadOnlyList<string> sbatchOptions)
    {
        var options = SbatchOptions.Sort(sbatchOptions, shards);

        // The command reaches each job as its arguments, so no path is ever parsed by a second shell or by Slurm.
        // The first of them says where .NET is, which --export=NONE would not pass on.
        string submit = Shell.Join(["sbatch", "--parsable", "--chdir", logFolder]),
            job = Shell.Join(["/dev/stdin", Environment.GetEnvironmentVariable("DOTNET_ROOT") ?? "", .. command]);
        const string Start = "#!/bin/sh\nif [ -n \"$1\" ]; then export DOTNET_ROOT=\"$1\"; fi\nshift";
        return Invariant(
            $$"""
            #!/bin/sh
            # Submits a HazardMeta simulation to Slurm. Run it with sh, on a machine that has sbatch.
            set -eu

            array=$({{submit}} --job-name=hazmeta --array=1-{{shards}} --output=slurm-%A_%a.out {{Shell.Join([
                .. options.Both,
                .. options.ArrayOnly,
            ])}} {{job}} <<'JOB'
            {{Start}}
            exec "$@" --threads "${SLURM_CPUS_PER_TASK:-1}" --shard "$SLURM_ARRAY_TASK_ID/{{shards}}"
            JOB
            )

            # Among several clusters, the summary must wait on the one that took the array.
            case $array in *\;*) cluster=--clusters=${array#*;} ;; *) cluster= ;; esac
            array=${array%%;*}

            summary=$({{submit}} --job-name=hazmeta-summary --dependency="afterany:$array" --output=slurm-%j.out {{Shell.Join(
                options.Both
            )}} ${cluster:+"$cluster"} {{job}} <<'JOB'
            {{Start}}
            exec "$@" --threads "${SLURM_CPUS_PER_TASK:-1}"
            JOB
            ) || {
              if scancel ${cluster:+"$cluster"} "$array"; then
                echo "The summary job was refused, so the job array $array is cancelled too." >&2
              else
                echo "The summary job was refused, and the job array $array is still queued. Cancel it with: scancel $cluster $array" >&2
              fi
              exit 1
            }
            echo "Submitted the job array $array ({{shards}} tasks) and the summary job ${summary%%;*}."

            """
        );
    }
}
