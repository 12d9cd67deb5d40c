using System.Text;
using HazardMeta.Data;

namespace HazardMeta.IO.Files;

/// <summary>Writes files so that a reader sees the old one or the new one, never a part.</summary>
internal static class AtomicFile
{
    /// <summary>Returns false if the file exists and <paramref name="overwrite"/> is not set.</summary>
    public static bool Write(string path, string text, bool overwrite) =>
        Write(path, stream => stream.Write(Encoding.UTF8.GetBytes(text)), overwrite);

    /// <inheritdoc cref="Write(string, string, bool)"/>
    public static bool Write(string path, Action<Stream> write, bool overwrite)
    {
        string temporary = Path.Combine(Path.GetDirectoryName(Path.GetFullPath(path))!, Leftovers.NewName());
        try
        {
            using (var stream = new FileStream(temporary, FileMode.CreateNew))
            {
                write(stream);
                stream.Flush(flushToDisk: true);
            }

            File.Move(temporary, path, overwrite);
            return true;
        }
        catch (IOException) when (!overwrite && File.Exists(path))
        {
            return false;
        }
        finally
        {
            File.Delete(temporary);
        }
    }

    /// <summary>Creates the folder if need be, and proves that it can be written to.</summary>
    /// <exception cref="InputException">It cannot.</exception>
    public static void PrepareFolder(string folder)
    {
        try
        {
            Directory.CreateDirectory(folder);
            File.Create(Path.Combine(folder, Leftovers.NewName()), 1, FileOptions.DeleteOnClose).Dispose();
            Leftovers.Remove(folder);
        }
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException or ArgumentException)
        {
            string cause =
                File.Exists(folder) ? "it is a file"
                : exception is UnauthorizedAccessException ? "you lack the permission"
                : "it cannot be created, or is read-only or full";
            throw new InputException($"Cannot write to the folder '{folder}': {cause}. Choose another.");
        }
    }
}
