using System.Net;
using IcePipeline.Client.Cluster;
using IcePipeline.Grains.Campaign;
using IcePipeline.Silo.Api;
using IcePipeline.Silo.Api.Access;
using IcePipeline.Silo.Telemetry;
using IcePipeline.Silo.WebConsole;
using IcePipeline.Storage;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Server.Kestrel.Core;
using Microsoft.AspNetCore.Server.Kestrel.Https;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

namespace IcePipeline.Silo.Serving;

/// <summary>A silo's HTTP side. It is a host of its own, so that it answers while the silo is still joining, and while it drains.</summary>
internal static class WebServer
{
    public static WebApplication Build(WebSettings settings, Roots roots, IServiceProvider silo, CancellationToken stopping)
    {
        var builder = WebApplication.CreateEmptyBuilder(new WebApplicationOptions { ContentRootPath = AppContext.BaseDirectory });
        var (link, gate, log) = (new SiloLink(silo, stopping), new AccessControl(settings), silo.GetRequiredService<ILogger<SiloLink>>());
        builder.WebHost.UseKestrelCore().ConfigureKestrel(kestrel => Listen(kestrel, settings));
        builder.Services.AddRouting().AddRateLimiter(Limits.Apply).AddSingleton<IHostLifetime, ManualHostLifetime>()
            .AddSingleton(settings).AddSingleton(roots).AddSingleton(link).AddSingleton(silo.GetRequiredService<IStore>()).AddSingleton(silo.GetRequiredService<TimeProvider>())
            .AddSingleton(silo.GetRequiredService<CampaignQueries>()).AddApi();

        var web = builder.Build();
        web.Use((context, next) => Problems.CatchAsync(context, next, log));
        web.UseRouting().UseRateLimiter().Use(gate.PassAsync);
        MapProbes(web, link);
        MetricsEndpoint.Map(web, silo);
        web.MapApi();
        web.MapConsole();
        return web;
    }

    private static void Listen(KestrelServerOptions kestrel, WebSettings settings)
    {
        kestrel.AddServerHeader = false;
        Limits.Apply(kestrel.Limits);
        kestrel.Listen(IPAddress.Loopback, settings.Port);
        if (settings.Https is { } https)
        {
            kestrel.Listen(https.EndPoint, listener => listener.UseHttps(new HttpsConnectionAdapterOptions { ServerCertificate = https.Certificate, ServerCertificateChain = https.Chain }));
        }
    }

    private static void MapProbes(WebApplication web, SiloLink silo)
    {
        var health = web.MapGroup("/health").WithMetadata(new Probe());
        health.MapGet("/live", context => context.Response.WriteAsync("live\n"));

        health.MapGet("/ready", context =>
        {
            var state = silo.WaitingFor is { } cause ? $"held up: {cause}" : silo.State;
            context.Response.ContentType = "text/plain; charset=utf-8";
            context.Response.StatusCode = state == "ready" ? StatusCodes.Status200OK : StatusCodes.Status503ServiceUnavailable;
            return context.Response.WriteAsync(state + "\n");
        });
    }
}
