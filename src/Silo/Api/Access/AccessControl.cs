using System.Net;
using IcePipeline.Silo.Serving;
using Microsoft.AspNetCore.Http;

namespace IcePipeline.Silo.Api.Access;

/// <summary>Marks a route that holds nothing of the cluster's, and so needs no token.</summary>
internal sealed class OpenToAll;

/// <summary>Marks a health probe, which is asked by whatever name and as often as an orchestrator likes.</summary>
internal sealed class Probe;

/// <summary>Decides who may ask. Any route not marked otherwise is behind it.</summary>
internal sealed class AccessControl(WebSettings settings)
{
    private const string Policy =
        "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; font-src 'self'; connect-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'";

    public static bool Marked<T>(HttpContext context)
        where T : class => context.GetEndpoint()?.Metadata.GetMetadata<T>() is not null;

    public Task PassAsync(HttpContext context, RequestDelegate next)
    {
        var headers = context.Response.Headers;
        (headers.ContentSecurityPolicy, headers.XContentTypeOptions, headers.CacheControl) = (Policy, "nosniff", "no-store");
        (headers["Referrer-Policy"], headers["Cross-Origin-Resource-Policy"]) = ("same-origin", "same-origin");
        if (Marked<Probe>(context) || Refusal(context) is not var (status, cause))
        {
            return next(context);
        }

        if (status == StatusCodes.Status401Unauthorized)
        {
            headers.WWWAuthenticate = "Bearer";
        }

        return Problems.WriteAsync(context, status, cause);
    }

    private (int Status, string Cause)? Refusal(HttpContext context)
    {
        var request = context.Request;

        // Another name for this address is how a foreign page comes to count as the same origin.
        if (!IsOwnName(request.Host.Host.Trim('[', ']'), request.IsHttps))
        {
            return (StatusCodes.Status421MisdirectedRequest, request.IsHttps ? "The silo's certificate does not name this host." : "This port answers only as localhost or 127.0.0.1.");
        }

        if (request.Headers.Origin.Count > 0 && !string.Equals(request.Headers.Origin, $"{request.Scheme}://{request.Host}", StringComparison.OrdinalIgnoreCase))
        {
            return (StatusCodes.Status403Forbidden, "Pages of other sites may not use this API.");
        }

        if (Marked<OpenToAll>(context))
        {
            return null;
        }

        if (settings.Token is { } token)
        {
            return token.Admits(request) ? null : (StatusCodes.Status401Unauthorized, "This needs the silo's token, as 'Authorization: Bearer TOKEN'.");
        }

        // Otherwise any user of the machine could do here what the gateway asks a certificate for.
        return settings.GatewayIsSecured && request.Path.StartsWithSegments(ApiRoutes.Root)
            ? (StatusCodes.Status403Forbidden, "This silo admits only clients with a certificate, so its API needs a token. Start it with --token-file.")
            : null;
    }

    private bool IsOwnName(string host, bool secured)
    {
        if (secured)
        {
            return Uri.CheckHostName(host) != UriHostNameType.Unknown && settings.Https!.Certificate.MatchesHostname(host, allowCommonName: false);
        }

        return host.Equals("localhost", StringComparison.OrdinalIgnoreCase) || (IPAddress.TryParse(host, out var address) && IPAddress.IsLoopback(address));
    }
}
