using System.Net;
using HazardMeta.Data;
using HazardMeta.IO;
using HazardMeta.Page.Http;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;

namespace HazardMeta.Page;

/// <summary>Serves the page on the loopback interface, whatever the environment or a file in the folder may say.</summary>
internal sealed class Server(WebApplication application, Routes routes, Uri address) : IAsyncDisposable
{
    /// <summary>A browser keeps a page's work under its port, so the same one is taken whenever it is free.</summary>
    public const int UsualPort = 47615;

    /// <summary>The page's address, with its token.</summary>
    public Uri Address => address;

    /// <summary>Ends when the page asks the server to stop.</summary>
    public Task Dismissed => routes.Dismissed.Task;

    /// <param name="given">The data and the settings to start from, if any.</param>
    /// <param name="port">Null for the usual one, or else any; 0 for any.</param>
    /// <exception cref="InputException">The data cannot be opened, or the port that was asked for is not to be had.</exception>
    public static async Task<Server> Start(RunSettings given, int? port)
    {
        var guard = new Guard();
        var routes = new Routes(given, guard);
        var application = await Listen(routes, port ?? UsualPort)
            ?? (port is null ? await Listen(routes, 0) : null)
            ?? throw new InputException(
                Invariant($"Port {port ?? UsualPort} is in use, or closed to you. Give another with --port, or 0 for any that is free.")
            );
        return new(application, routes, new Uri($"{application.Urls.Single()}/{guard.Token}/"));
    }

    /// <summary>Stops at once, and cancels what is running.</summary>
    public async ValueTask DisposeAsync()
    {
        await application.StopAsync(new CancellationToken(canceled: true));
        await application.DisposeAsync();
        routes.Dispose();
    }

    private static async Task<WebApplication?> Listen(Routes routes, int port)
    {
        var builder = WebApplication.CreateEmptyBuilder(new() { ContentRootPath = AppContext.BaseDirectory });
        builder
            .WebHost.UseKestrelCore()
            .ConfigureKestrel(options =>
            {
                options.AddServerHeader = false;
                options.Listen(IPAddress.Loopback, port);
            });
        var application = builder.Build();
        application.Run(routes.Answer);
        try
        {
            await application.StartAsync();
            return application;
        }
        catch (Exception exception) when (exception is IOException or System.Net.Sockets.SocketException)
        {
            await application.DisposeAsync();
            return null;
        }
    }
}
