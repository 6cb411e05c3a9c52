using System.Net;
using System.Net.Sockets;
using IcePipeline.Client.Campaigns;
using IcePipeline.Client.Cluster;
using IcePipeline.Grains;
using IcePipeline.Grains.Frame;
using IcePipeline.Grains.GpuWorker;
using IcePipeline.Silo.Telemetry;
using IcePipeline.Storage;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Orleans.Configuration;

namespace IcePipeline.Silo.Hosting;

/// <summary>
/// A cluster of one inside a command. Its membership and reminders live in memory, so a killed run can be restarted at once,
/// and it runs no campaign but the one it is given. It has no gateway, and its silo port is a free one on 127.0.0.1.
/// </summary>
internal sealed class EmbeddedSilo(IHost host) : ILocalSilo
{
    private const int PortTries = 5;

    public IGrainFactory Grains => host.Services.GetRequiredService<IGrainFactory>();

    public static Task<ILocalSilo> StartAsync(IStore store, CancellationToken cancellation) => StartAsync(store, TraceAloneCommand.For(store), cancellation);

    public static Task<ILocalSilo> StartForTrainingAsync(IStore store, CancellationToken cancellation)
    {
        SharedCores.ReserveForTraining();
        return StartAsync(store, cancellation);
    }

    public static Task<ILocalSilo> StartAsync(IStore store, LoneTracerCommand loneTracer, CancellationToken cancellation) =>
        StartAsync(store, loneTracer, DeviceSource.OfThisMachine, cancellation);

    public static async Task<ILocalSilo> StartAsync(IStore store, LoneTracerCommand loneTracer, DeviceSource devices, CancellationToken cancellation)
    {
        for (var attempt = 1; ; attempt++)
        {
            cancellation.ThrowIfCancellationRequested();
            var silo = new EmbeddedSilo(Build(store, loneTracer, devices));
            try
            {
                await silo.StartHostAsync();
                return silo;
            }
            catch (Exception fault) when (attempt < PortTries && fault.GetBaseException() is SocketException { SocketErrorCode: SocketError.AddressAlreadyInUse })
            {
                // Another process took the port between our finding it and binding it.
                await silo.DisposeAsync();
            }
        }
    }

    public async ValueTask DisposeAsync()
    {
        using var timeout = new CancellationTokenSource(TimeSpan.FromSeconds(10));
        await host.StopAsync(timeout.Token).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        await ((IAsyncDisposable)host).DisposeAsync();
    }

    private static IHost Build(IStore store, LoneTracerCommand loneTracer, DeviceSource devices)
    {
        // The empty builder reads no settings file or variable, which could otherwise reconfigure Orleans.
        var builder = Host.CreateEmptyApplicationBuilder(new HostApplicationBuilderSettings { ContentRootPath = AppContext.BaseDirectory });
        builder.Services.AddSingleton<IHostLifetime, ManualHostLifetime>();
        builder.AddTelemetry(siloName: null);
        var cluster = $"embedded-{Guid.NewGuid():N}";
        builder.UseOrleans(silo => silo
            .UseLocalhostClustering(Ports.Free(IPAddress.Loopback), gatewayPort: 0, serviceId: "icepipe", clusterId: cluster)
            .UseInMemoryReminderService()
            .Configure<SiloMessagingOptions>(options =>
            {
                // Alone, it has no messages to drain, and nothing can lose one; a call is slow only if the machine slept.
                options.WaitForMessageToBeQueuedForOutboundTime = TimeSpan.Zero;
                options.ResponseTimeout = TimeSpan.FromDays(7);
            }));
        builder.Services.AddSingleton<IFatalErrorHandler, FatalErrorHandler>().AddSingleton(devices).AddPipeline(store, loneTracer, SiloRole.Embedded);
        var host = builder.Build();
        host.Services.GetRequiredService<FrameWatchdog>().TracingChanged += Supervised.ReportWorking;
        return host;
    }

    private Task StartHostAsync() => host.StartAsync(CancellationToken.None);
}
