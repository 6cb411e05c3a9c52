using System.Net;
using IcePipeline.Client.Cluster;
using IcePipeline.Silo.Telemetry;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;

namespace IcePipeline.Silo.Serving;

/// <summary>A silo's HTTP side. It is a host of its own, so that it answers while the silo is still joining, and while it drains.</summary>
internal static class WebServer
{
    public static WebApplication Build(int port, IServiceProvider silo, CancellationToken stopping)
    {
        var builder = WebApplication.CreateEmptyBuilder(new WebApplicationOptions { ContentRootPath = AppContext.BaseDirectory });
        builder.WebHost.UseKestrelCore().ConfigureKestrel(kestrel => kestrel.Listen(IPAddress.Loopback, port));
        builder.Services.AddRoutingCore().AddSingleton<IHostLifetime, CallersLifetime>();
        var (web, started) = (builder.Build(), silo.GetRequiredService<IHostApplicationLifetime>().ApplicationStarted);
        web.MapGet("/health/live", context => context.Response.WriteAsync("live\n"));

        // Storage is left out: in an outage every silo would turn unready at once, and nobody could ask them why.
        web.MapGet("/health/ready", context =>
        {
            var state = stopping.IsCancellationRequested ? "draining" : started.IsCancellationRequested ? "ready" : "joining";
            context.Response.StatusCode = state == "ready" ? StatusCodes.Status200OK : StatusCodes.Status503ServiceUnavailable;
            return context.Response.WriteAsync(state + "\n");
        });
        MetricsEndpoint.Map(web, silo);
        return web;
    }
}
