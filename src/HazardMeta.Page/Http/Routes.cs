using System.Text.Json;
using HazardMeta.Data;
using HazardMeta.IO;
using HazardMeta.IO.Tables;
using HazardMeta.Page.Data;
using HazardMeta.Page.Exchange;
using HazardMeta.Page.Results;
using HazardMeta.Reports;
using HazardMeta.Reports.Documents;
using Microsoft.AspNetCore.Http;

namespace HazardMeta.Page.Http;

/// <summary>Answers the page's requests. A few are worked on at a time, more wait, and one whose page has stopped waiting is cancelled.</summary>
internal sealed class Routes(RunSettings given, Guard guard) : IDisposable
{
    private const int MostAtOnce = 5,
        MostWaiting = 13,
        MostRequestBytes = 4_000_000;
    private static readonly TimeSpan ProgressEvery = TimeSpan.FromMilliseconds(200);

    private readonly Files files = new(given);
    private readonly Drafts drafts = new();
    private readonly Desk desk = new(given.Analysis.Threads);
    private readonly SemaphoreSlim places = new(MostAtOnce);
    private int present;

    /// <summary>Set when the page asks the server to stop, as it must where a double-click opened no terminal.</summary>
    public TaskCompletionSource Dismissed { get; } = new(TaskCreationOptions.RunContinuationsAsynchronously);

    public async Task Answer(HttpContext context)
    {
        var response = context.Response;
        try
        {
            await (
                (context.Request.Method, guard.Admit(context)) switch
                {
                    (_, null) => Refuse(
                        response,
                        StatusCodes.Status403Forbidden,
                        "Open the whole address that `hazmeta open` printed, in this computer's browser."
                    ),
                    ("GET", "start") => response.WriteAsJsonAsync(
                        new Start(Report.Version, files.Given, files.Examples, FileLimits.Bytes, FitView.UsualPriors, Options.Scopes),
                        Messages.Default.Start
                    ),
                    ("GET", "alive") => Task.CompletedTask,
                    ("POST", "stop") => Dismiss(response),
                    ("GET", var path) when path.Split('/') is ["files", var checksum] && files.Find(checksum) is { } bytes => Send(
                        response,
                        bytes
                    ),
                    ("GET", var path) when Asset(path) is var (text, type) => SendText(response, text, type),
                    ("POST", "forget") => Forget(context),
                    ("POST", var path)
                        when path is "files" or "read" or "values" or "run" or "import" or "groups" || Downloads.Names.Contains(path) =>
                        InTurn(context, path),
                    _ => Refuse(response, StatusCodes.Status404NotFound, "There is no such page."),
                }
            );
        }
        catch (Exception exception) when (!context.RequestAborted.IsCancellationRequested)
        {
            await (
                exception switch
                {
                    InputException input => Refuse(response, StatusCodes.Status422UnprocessableEntity, [.. input.Faults.Take(200)]),
                    BadHttpRequestException { StatusCode: StatusCodes.Status413PayloadTooLarge } => Refuse(
                        response,
                        StatusCodes.Status413PayloadTooLarge,
                        Invariant(
                            $"A file may have {FileLimits.Bytes / 1_000_000} MB, and its corrections {MostRequestBytes / 1_000_000} MB. This is larger."
                        )
                    ),
                    JsonException or BadHttpRequestException => Refuse(
                        response,
                        StatusCodes.Status400BadRequest,
                        "The request cannot be read. Reload the page."
                    ),
                    _ => Refuse(
                        response,
                        StatusCodes.Status500InternalServerError,
                        $"HazardMeta failed unexpectedly ({exception.GetType().Name}: {exception.Message}). Please report this, with the data."
                    ),
                }
            );
        }
    }

    public void Dispose() => places.Dispose();

    private static (string Text, string Type)? Asset(string name)
    {
        string? type = Path.GetExtension(name) switch
        {
            ".css" => "text/css",
            ".js" => "text/javascript",
            _ => name == "" ? "text/html" : null,
        };
        using var own = typeof(Routes).Assembly.GetManifestResourceStream(name == "" ? "index.html" : name);
        return type is null ? null
            : name is "report.css" or "table.js" ? (HtmlRenderer.Resource(name), type)
            : own is null ? null
            : name == "" ? (Controls.AddTo(new StreamReader(own).ReadToEnd()), type)
            : (new StreamReader(own).ReadToEnd(), type);
    }

    private static Task SendText(HttpResponse response, string text, string type)
    {
        if (!response.HasStarted)
        {
            response.ContentType = type + "; charset=utf-8";
        }

        return response.WriteAsync(text);
    }

    private static async Task Send(HttpResponse response, byte[] bytes)
    {
        (response.ContentType, response.ContentLength) = ("application/octet-stream", bytes.Length);
        await response.Body.WriteAsync(bytes);
    }

    private static Task Send(HttpResponse response, Update update) =>
        SendText(response, JsonSerializer.Serialize(update, Messages.Default.Update) + "\n", "text/plain");

    private static Task Refuse(HttpResponse response, int status, params Problem[] problems)
    {
        if (!response.HasStarted)
        {
            response.StatusCode = status;
        }

        return status is StatusCodes.Status403Forbidden or StatusCodes.Status404NotFound
            ? SendText(response, PageWords.Of(problems[0].Message), "text/plain")
            : Send(response, new Update { Problems = Array.ConvertAll(problems, problem => Issue.Of(problem, [])) });
    }

    // Sampling would hold one of the threads that answer requests.
    private static Task<T> Aside<T>(Func<T> work) =>
        Task.Factory.StartNew(work, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);

    private static async Task<byte[]> Body(HttpContext context, int most)
    {
        context.Features.Get<Microsoft.AspNetCore.Http.Features.IHttpMaxRequestBodySizeFeature>()!.MaxRequestBodySize = most;
        using var memory = new MemoryStream();
        await context.Request.Body.CopyToAsync(memory, context.RequestAborted);
        return memory.ToArray();
    }

    private async Task Forget(HttpContext context)
    {
        var (work, sources) =
            JsonSerializer.Deserialize(await Body(context, MostRequestBytes), Messages.Default.Forgotten) ?? throw new JsonException();
        foreach (string source in sources.OfType<string>())
        {
            files.Forget(source);
        }

        drafts.Forget(work);
        desk.Forget();
    }

    private async Task Dismiss(HttpResponse response)
    {
        await response.CompleteAsync();
        Dismissed.TrySetResult();
    }

    private async Task InTurn(HttpContext context, string path)
    {
        try
        {
            if (Interlocked.Increment(ref present) > MostAtOnce + MostWaiting)
            {
                await Refuse(
                    context.Response,
                    StatusCodes.Status429TooManyRequests,
                    "Too many analyses are waiting. Cancel those in other tabs, and try again."
                );
                return;
            }

            await places.WaitAsync(context.RequestAborted);
            try
            {
                await (
                    path == "files"
                        ? SendText(context.Response, files.Add(await Body(context, FileLimits.Bytes)), "text/plain")
                        : Work(context, path)
                );
            }
            finally
            {
                places.Release();
            }
        }
        finally
        {
            Interlocked.Decrement(ref present);
        }
    }

    private async Task Work(HttpContext context, string path)
    {
        var (response, cancellation) = (context.Response, context.RequestAborted);
        var request = JsonSerializer.Deserialize(await Body(context, MostRequestBytes), Messages.Default.Request) is { IsWhole: true } whole
            ? drafts.Complete(whole)
            : throw new JsonException();
        Options.Check(request.Options.Keys);
        var held = request.Sources.Distinct().ToDictionary(source => source, source => files.Find(source)!);
        if (held.ContainsValue(null!))
        {
            await Refuse(response, StatusCodes.Status409Conflict, "The server no longer has this file. Open it again.");
        }
        else if (path == "read")
        {
            await response.WriteAsJsonAsync(await Aside(() => desk.Read(request, held)), Messages.Default.Reading);
        }
        else if (path == "values")
        {
            await response.WriteAsJsonAsync(await Aside(() => desk.Values(request, held)), Messages.Default.ColumnValues);
        }
        else if (path == "groups")
        {
            await Send(response, await Aside(() => Library.Groups(request, held) ?? []));
        }
        else if (path == "import")
        {
            await Send(response, await Aside(() => desk.Import(request, held)));
        }
        else if (path == "run")
        {
            var progress = new Latest();
            await Stream(response, desk.Run(request, held, progress, cancellation), progress);
        }
        else
        {
            var (bytes, notes) = await Aside(() => desk.Download(request, held, path, cancellation));
            response.Headers["Report-Notes"] = Uri.EscapeDataString(string.Join(' ', notes));
            await Send(response, bytes);
        }
    }

    private static async Task Stream(HttpResponse response, IEnumerable<Update> updates, Latest progress)
    {
        using var answers = updates.GetEnumerator();
        while (true)
        {
            var next = Aside(answers.MoveNext);
            while (await Task.WhenAny(next, Task.Delay(ProgressEvery)) != next)
            {
                await Send(response, new Update { Progress = progress.Share });
            }

            if (!await next)
            {
                return;
            }

            await Send(response, answers.Current);
        }
    }

    private sealed class Latest : IProgress<double>
    {
        public double Share { get; private set; }

        public void Report(double value) => Share = value;
    }
}
