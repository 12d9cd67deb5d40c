namespace HazardMeta.IO;

/// <summary>The shell script that submits a simulation to Slurm: its shards as a job array, then a job that summarises.</summary>
public static class SlurmScript
{
    /// <summary>Writes the script. The summary runs however the array ended, and so also finishes what a failed task left.</summary>
    /// <param name="command">The program and its arguments, with <c>--out</c> and without <c>--shard</c> or <c>--threads</c>. Paths must be absolute.</param>
    /// <param name="shards">The number of tasks.</param>
    /// <param name="logFolder">An existing folder for the jobs' output.</param>
    /// <param name="sbatchOptions">Further options for both jobs; they override ours.</param>
    public static string Write(IReadOnlyList<string> command, int shards, string logFolder, IReadOnlyList<string> sbatchOptions)
    {
        // The command reaches each job as its arguments, so no path is ever parsed by a second shell or by Slurm.
        string submit = Shell.Join(["sbatch", "--parsable", "--chdir", logFolder]),
            own = Shell.Join(sbatchOptions),
            job = Shell.Join(["/dev/stdin", .. command]);
        return Invariant(
            $$"""
            #!/bin/sh
            # Submits a HazardMeta simulation to Slurm. Run it with sh, on a machine that has sbatch.
            set -eu

            array=$({{submit}} --job-name=hazmeta --array=1-{{shards}} --output=slurm-%A_%a.out {{own}} {{job}} <<'JOB'
            #!/bin/sh
            exec "$@" --threads "${SLURM_CPUS_PER_TASK:-1}" --shard "$SLURM_ARRAY_TASK_ID/{{shards}}"
            JOB
            )
            array=${array%%;*}

            summary=$({{submit}} --job-name=hazmeta-summary --dependency="afterany:$array" --output=slurm-%j.out {{own}} {{job}} <<'JOB'
            #!/bin/sh
            exec "$@" --threads "${SLURM_CPUS_PER_TASK:-1}"
            JOB
            )
            echo "Submitted the job array $array ({{shards}} tasks) and the summary job ${summary%%;*}."

            """
        );
    }
}
