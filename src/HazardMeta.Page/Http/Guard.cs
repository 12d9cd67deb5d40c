using System.Security.Cryptography;
using System.Text;
using Microsoft.AspNetCore.Http;

namespace HazardMeta.Page.Http;

/// <summary>Lets in only the page itself. Its address starts with a token, so every request that it makes carries that, and no cookie is needed.</summary>
internal sealed class Guard
{
    private const string Policy =
        "default-src 'none'; script-src 'self'; style-src 'self'; img-src data:; connect-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'";

    /// <summary>122 bits from the system's secure source. <see cref="RandomNumberGenerator"/> would need OpenSSL on Linux.</summary>
    public string Token { get; } = Guid.NewGuid().ToString("N");

    /// <summary>The path after the token; null if the request is refused.</summary>
    public string? Admit(HttpContext context)
    {
        var (request, headers) = (context.Request, context.Response.Headers);
        headers.ContentSecurityPolicy = Policy;
        headers.XContentTypeOptions = "nosniff";
        headers.CacheControl = "no-store";
        headers["Referrer-Policy"] = "same-origin";
        headers["Cross-Origin-Resource-Policy"] = "same-origin";
        headers["Cross-Origin-Opener-Policy"] = "same-origin";

        // Another site's name can be made to resolve to this computer.
        bool isLocal = request.Host.Host is "127.0.0.1" or "localhost" && (request.Host.Port ?? 80) == context.Connection.LocalPort;
        bool isOwn = request.Headers.Origin.Count == 0 || request.Headers.Origin == $"http://{request.Host}";
        return
            isLocal
            && isOwn
            && request.Path.Value?.Split('/', 3) is ["", var token, var rest]
            && CryptographicOperations.FixedTimeEquals(Encoding.UTF8.GetBytes(token), Encoding.UTF8.GetBytes(Token))
            ? rest
            : null;
    }
}
