#if !DOWNLOAD
using System.Runtime.InteropServices;
using System.Runtime.Loader;
using HazardMeta.Data;

namespace HazardMeta.Cli.Commands;

/// <summary>Finds ASP.NET Core beside the running .NET, once the page needs it. The other commands run on machines that lack it.</summary>
internal static class WebRuntime
{
    /// <exception cref="InputException">It is not installed.</exception>
    public static void Load()
    {
        var installed = new DirectoryInfo(Path.Combine(RuntimeEnvironment.GetRuntimeDirectory(), "..", "..", "Microsoft.AspNetCore.App"));
        string folder = (installed.Exists ? installed.GetDirectories() : [])
            .Select(each => (each.FullName, Version: Version.TryParse(each.Name.Split('-')[0], out var version) ? version : null))
            .Where(each => each.Version?.Major == Environment.Version.Major)
            .OrderBy(each => each.Version)
            .LastOrDefault()
            .FullName
            ?? throw new InputException(
                Invariant(
                    $"The page needs the ASP.NET Core {Environment.Version.Major} runtime, which comes with the .NET SDK. Install either, or use a download of HazardMeta."
                )
            );
        AssemblyLoadContext.Default.Resolving += (context, name) =>
            Path.Combine(folder, name.Name + ".dll") is var path && File.Exists(path) ? context.LoadFromAssemblyPath(path) : null;
    }
}
#endif
