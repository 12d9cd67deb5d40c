using System.Runtime.InteropServices;
using System.Text;

namespace HazardMeta.IO.Files;

/// <summary>
/// A finished copy that takes a folder's place while the folder's own files are replaced, so that a kill leaves a whole folder.
/// The folder itself then comes back, with its permissions, and stays the one that a shell or a file manager has open.
/// </summary>
internal static class StandIn
{
    /// <summary>Only Linux can exchange two folders in one step. Where that cannot be done, the files are replaced in plain view.</summary>
    /// <param name="folder">The folder's full path.</param>
    /// <param name="fill">Writes the finished copy into the folder that it is given.</param>
    /// <param name="replace">Replaces the files, given where the folder is meanwhile.</param>
    public static void During(string folder, Action<string> fill, Action<string> replace)
    {
        if (!OperatingSystem.IsLinux() || new DirectoryInfo(folder) is not { Parent: { } parent, LinkTarget: null })
        {
            replace(folder);
            return;
        }

        string aside = Path.Combine(parent.FullName, Leftovers.NewName());
        bool isAside = false;
        try
        {
            try
            {
                Leftovers.Remove(parent.FullName);
                fill(Directory.CreateDirectory(aside, File.GetUnixFileMode(folder)).FullName);
                isAside = Exchange(folder, aside);
            }
            catch (Exception exception) when (exception is IOException or UnauthorizedAccessException or EntryPointNotFoundException)
            {
                // The parent is read-only or full, or the system is too old.
            }

            replace(isAside ? aside : folder);
        }
        finally
        {
            if (isAside)
            {
                Exchange(folder, aside);
            }

            if (Directory.Exists(aside))
            {
                Directory.Delete(aside, recursive: true);
            }
        }
    }

    private static bool Exchange(string one, string other)
    {
        const int CurrentFolder = -100;
        const uint RenameExchange = 2;
        static byte[] Bytes(string path) => Encoding.UTF8.GetBytes(path + '\0');
        return Rename(CurrentFolder, Bytes(one), CurrentFolder, Bytes(other), RenameExchange) == 0;
    }

    [DllImport("libc", EntryPoint = "renameat2")]
    [DefaultDllImportSearchPaths(DllImportSearchPath.SafeDirectories)]
    private static extern int Rename(int fromFolder, byte[] from, int toFolder, byte[] to, uint flags);
}
