using IcePipeline.Client.Cluster;
using IcePipeline.Common;
using IcePipeline.Contracts;
using IcePipeline.Storage;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Orleans.Configuration;
using Orleans.Messaging;

namespace IcePipeline.Client;

/// <summary>A connection to the silos that 'icepipe serve' runs. It outlasts the loss of any of them.</summary>
public sealed class ClusterConnection : IAsyncDisposable
{
    /// <summary>Orleans' id of every cluster. Clusters are told apart by their stores.</summary>
    internal const string ClusterId = "icepipe";

    /// <summary>Room for the largest model.</summary>
    internal const int MaxMessageBytes = (1 << 30) + (1 << 20);

    private readonly IHost host;

    private ClusterConnection(IHost host, Gateways silos, ClusterFacts facts)
    {
        (this.host, Facts) = (host, facts);
        Client = new IcePipelineClient(Grains);
        Store = new RemoteStore(Grains.GetGrain<IClusterGrain>(0), facts.Store);
        _ = silos.ListenAsync(Grains, host.Services.GetRequiredService<IHostApplicationLifetime>().ApplicationStopping);
    }

    public IcePipelineClient Client { get; }

    internal IGrainFactory Grains => host.Services.GetRequiredService<IGrainFactory>();

    /// <summary>As they were on connecting.</summary>
    internal ClusterFacts Facts { get; }

    /// <summary>The cluster's models.</summary>
    internal IStore Store { get; }

    /// <param name="gateways">One silo or more, as HOST or HOST:PORT, with commas between. The port is 30000 unless given.</param>
    /// <param name="tlsFolder">The folder 'client' that 'icepipe certificates' made. Only a cluster on loopback can do without.</param>
    /// <exception cref="UnusableInputException">An address or the certificates cannot be used.</exception>
    /// <exception cref="OutageException">No silo answered, or none accepted the certificate.</exception>
    public static async Task<ClusterConnection> OpenAsync(string gateways, string? tlsFolder = null, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(gateways);
        return await ConnectAsync(gateways, tlsFolder is null ? null : ClusterTls.Load(tlsFolder, ClusterTls.ClientUsage), cancellation);
    }

    internal static async Task<ClusterConnection> ConnectAsync(string gateways, ClusterTls? tls, CancellationToken cancellation)
    {
        var silos = Gateways.Parse(gateways, secured: tls is not null);
        if (await silos.GetGateways() is [])
        {
            throw new OutageException($"No host is known by the name {gateways}.");
        }

        var host = Build(silos, tls);
        try
        {
            await host.StartAsync(cancellation);
            return new ClusterConnection(host, silos, await IcePipelineClient.WithRetriesAsync(host.Services.GetRequiredService<IGrainFactory>().GetGrain<IClusterGrain>(0).DescribeAsync, cancellation));
        }
        catch (Exception fault)
        {
            await ((IAsyncDisposable)host).DisposeAsync();
            cancellation.ThrowIfCancellationRequested();
            throw new OutageException(
                $"No silo at {gateways} let this client in ({fault.GetBaseException().Message.TrimEnd('.')}). Is 'icepipe serve' running there, " +
                (tls is null ? "and does it need --tls?" : "with certificates of the same set?"));
        }
    }

    public async ValueTask DisposeAsync()
    {
        using var timeout = new CancellationTokenSource(TimeSpan.FromSeconds(2));
        await host.StopAsync(timeout.Token).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        await ((IAsyncDisposable)host).DisposeAsync();
    }

    private static IHost Build(Gateways silos, ClusterTls? tls)
    {
        var builder = Host.CreateEmptyApplicationBuilder(new HostApplicationBuilderSettings { ContentRootPath = AppContext.BaseDirectory });
        builder.Services.AddSingleton<IHostLifetime, ManualHostLifetime>().AddSingleton<IGatewayListProvider>(silos);
        builder.UseOrleansClient(client => client
            .UseConnectionRetryFilter((_, _) => Task.FromResult(false))
            .Configure<ClusterOptions>(options => options.ClusterId = options.ServiceId = ClusterId)
            .Configure<GatewayOptions>(options => options.GatewayListRefreshPeriod = silos.MaxStaleness)
            .Configure<ClientMessagingOptions>(options => options.MaxMessageBodySize = MaxMessageBytes)
            .Configure<ClientConnectionOptions>(options => options.ConfigureConnection(connection =>
            {
                if (tls is not null)
                {
                    connection.UseClientTls(tls.Options(ClusterTls.SiloUsage));
                }
            })));
        return builder.Build();
    }
}
