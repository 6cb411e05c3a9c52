using IcePipeline.Common;
using IcePipeline.Silo.Api.Access;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.StaticFiles;
using Microsoft.Net.Http.Headers;

namespace IcePipeline.Silo.WebConsole;

/// <summary>Serves the folder "site", which is built into the program. Each file has a route of its own, so no request's path is ever opened.</summary>
internal static class ConsoleFiles
{
    private const string Prefix = "site/";

    private static readonly FileExtensionContentTypeProvider Types = new();

    public static void MapConsole(this WebApplication web)
    {
        foreach (var resource in typeof(ConsoleFiles).Assembly.GetManifestResourceNames().Where(name => name.StartsWith(Prefix, StringComparison.Ordinal)))
        {
            var name = resource[Prefix.Length..].Replace('\\', '/');
            Map(web, name == "index.html" ? "" : name, name, () => Read(resource));
        }

        // The reports' own typeface and coast.
        foreach (var name in new[] { "Inter.ttf", "Inter-LICENSE.txt", "coast.json" })
        {
            Map(web, $"assets/{name}", name, () => Assets.Read(name));
        }
    }

    private static void Map(WebApplication web, string route, string name, Func<byte[]> read)
    {
        var file = new Lazy<(byte[] Bytes, EntityTagHeaderValue Tag)>(() => read() is var bytes ? (bytes, new($"\"{Digests.OfBytes(bytes)[..16]}\"")) : default);
        var type = Types.TryGetContentType(name, out var known) ? known : "text/plain";
        web.MapGet($"/{route}", context =>
        {
            context.Response.Headers.CacheControl = "no-cache";
            return TypedResults.Bytes(file.Value.Bytes, type.StartsWith("text/", StringComparison.Ordinal) ? $"{type}; charset=utf-8" : type, entityTag: file.Value.Tag).ExecuteAsync(context);
        }).WithMetadata(new OpenToAll());
    }

    private static byte[] Read(string resource)
    {
        using var stream = typeof(ConsoleFiles).Assembly.GetManifestResourceStream(resource)!;
        var bytes = new byte[stream.Length];
        stream.ReadExactly(bytes);
        return bytes;
    }
}
