using System.Text;
using HazardMeta.Data;
using HazardMeta.Numerics;

namespace HazardMeta.IO.Files;

/// <summary>One file of a report.</summary>
/// <param name="Name">Its path within the folder, with forward slashes.</param>
/// <param name="Write">Writes its content. Several files are written at once.</param>
internal sealed record OutputFile(string Name, Action<Stream> Write)
{
    /// <summary>A file of UTF-8 text.</summary>
    public static OutputFile OfText(string name, Func<string> text) => new(name, stream => stream.Write(Encoding.UTF8.GetBytes(text())));
}

/// <summary>
/// A folder that takes a report. A list of checksums in it records what was written there, so that a later run replaces
/// those files and never any other, nor one that has been edited since.
/// </summary>
internal sealed class OutputFolder
{
    private readonly HashSet<string> inputs;

    /// <summary>Creates the folder, and checks now what could stop <see cref="Commit"/> later.</summary>
    /// <param name="path">The folder.</param>
    /// <param name="names">The files that may be written.</param>
    /// <param name="inputs">Paths of files that the run reads, which are never replaced or removed.</param>
    /// <exception cref="InputException">The folder is not writable, or one of the names is taken by a file that is not ours.</exception>
    public OutputFolder(string path, IEnumerable<string> names, IEnumerable<string?> inputs)
    {
        AtomicFile.PrepareFolder(path);
        Path = path;
        this.inputs =
        [
            .. inputs
                .Where(File.Exists)
                .Select(input => System.IO.Path.GetFullPath(File.ResolveLinkTarget(input!, returnFinalTarget: true)?.FullName ?? input!)),
        ];
        var list = FileList.In(Path);
        RefuseOthersFiles(names, list, name => IsOurs(name, list));
    }

    /// <summary>The folder's path.</summary>
    public string Path { get; }

    /// <summary>Renames a file to a name that is free.</summary>
    internal Action<string, string> Rename { get; init; } = File.Move;

    /// <summary>
    /// Writes all files aside, then renames them into place and removes those of an earlier run that this one lacks.
    /// If a write or a rename fails, or is cancelled, the folder is as it was.
    /// </summary>
    /// <exception cref="InputException">A name is taken by a file that is not ours.</exception>
    /// <exception cref="FileInUseException">The system refuses to replace a file.</exception>
    public void Commit(IReadOnlyList<OutputFile> files, CancellationToken cancellation = default)
    {
        string staging = Directory.CreateDirectory(Full(Leftovers.NewName())).Name;
        try
        {
            string Staged(int index) => Invariant($"{staging}/{index}");
            var written = Work.Map(files.Count, Environment.ProcessorCount, i => Write(files[i], Full(Staged(i))), null, cancellation);
            var earlier = FileList.In(Path);
            string[] old = [.. earlier.Select(entry => entry.Name).Distinct().Where(name => IsOurs(name, earlier))];
            RefuseOthersFiles(files.Select(file => file.Name), earlier, old.Contains);
            cancellation.ThrowIfCancellationRequested();

            // A copy of the data that this run read stays ours.
            var kept = earlier.Where(entry => inputs.Contains(Full(entry.Name))).ToList();
            void Replace(string folder)
            {
                // While the files change over, the list holds both generations, so a crash here leaves nothing unclaimed.
                WriteList(folder, earlier.Concat(written));
                ChangeOver(folder, [
                    .. old.Select((name, i) => (name, Staged(files.Count + i), name)),
                    .. files.Select((file, i) => (Staged(i), file.Name, file.Name)),
                ]);
                WriteList(folder, written.Concat(kept));
            }

            void Copy(string folder)
            {
                var copies = files.Select((file, i) => (Staged(i), file.Name)).Concat(kept.Select(entry => (entry.Name, entry.Name)));
                foreach (var (from, to) in copies)
                {
                    File.Copy(Full(from), WithFolder(System.IO.Path.Combine(folder, to)));
                }

                WriteList(folder, written.Concat(kept));
            }

            // A kill must never leave one of the user's own files in a folder that was set aside.
            string root = System.IO.Path.TrimEndingDirectorySeparator(Full("."));
            if (HoldsOnly([.. old, .. kept.Select(entry => entry.Name), FileList.Name], staging))
            {
                StandIn.During(root, Copy, Replace);
            }
            else
            {
                Replace(root);
            }
        }
        finally
        {
            Directory.Delete(Full(staging), recursive: true);
        }
    }

    private static (string Checksum, string Name) Write(OutputFile file, string path)
    {
        using (var stream = File.Create(path))
        {
            file.Write(stream);
        }

        return (FileList.Checksum(path), file.Name);
    }

    private static void WriteList(string folder, IEnumerable<(string Checksum, string Name)> entries) =>
        AtomicFile.Write(System.IO.Path.Combine(folder, FileList.Name), FileList.Text(entries), overwrite: true);

    private static string WithFolder(string file)
    {
        Directory.CreateDirectory(System.IO.Path.GetDirectoryName(file)!);
        return file;
    }

    // All old files move out before a new one moves in, since it is an old one that is open elsewhere. A failure undoes the rest.
    private void ChangeOver(string folder, (string From, string To, string Name)[] moves)
    {
        string Inside(string name) => System.IO.Path.Combine(folder, name);
        foreach (var (done, (from, to, name)) in moves.Index())
        {
            try
            {
                Rename(Inside(from), WithFolder(Inside(to)));
            }
            catch (Exception exception) when (exception is IOException or UnauthorizedAccessException)
            {
                Array.ForEach([.. Enumerable.Reverse(moves[..done])], move => File.Move(Inside(move.To), Inside(move.From)));
                throw new FileInUseException(System.IO.Path.Combine(Path, name), exception);
            }
        }
    }

    private bool HoldsOnly(HashSet<string> names, string staging)
    {
        bool Holds(string prefix) =>
            new DirectoryInfo(Full("./" + prefix))
                .EnumerateFileSystemInfos()
                .All(entry =>
                    prefix + entry.Name is var name
                    && entry.LinkTarget is null
                    && (entry is DirectoryInfo ? name == staging || Holds(name + '/') : names.Contains(name))
                );
        return Holds("");
    }

    private string Full(string name) => System.IO.Path.GetFullPath(System.IO.Path.Combine(Path, name));

    private bool IsOurs(string name, HashSet<(string Checksum, string Name)> list)
    {
        try
        {
            return File.Exists(Full(name)) && !inputs.Contains(Full(name)) && list.Contains((FileList.Checksum(Full(name)), name));
        }
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException)
        {
            throw new FileInUseException(System.IO.Path.Combine(Path, name), exception);
        }
    }

    private void RefuseOthersFiles(IEnumerable<string> names, HashSet<(string Checksum, string Name)> list, Func<string, bool> isOurs) =>
        InputException.ThrowIfAny([
            .. names
                .Where(name =>
                    File.Exists(System.IO.Path.GetDirectoryName(Full(name))) || (System.IO.Path.Exists(Full(name)) && !isOurs(name))
                )
                .Select(name =>
                    $"--out would overwrite '{System.IO.Path.Combine(Path, name)}', which "
                    + (
                        inputs.Contains(Full(name)) ? "is an input of this run"
                        : list.Any(entry => entry.Name == name) ? "has been changed since HazardMeta wrote it"
                        : "HazardMeta did not write"
                    )
                    + ". Move it, or choose another folder."
                ),
        ]);
}
