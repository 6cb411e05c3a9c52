using System.Net;
using Azure.Data.Tables;
using IcePipeline.Client;
using IcePipeline.Client.Cluster;
using IcePipeline.Common;
using IcePipeline.Grains;
using IcePipeline.Grains.Schedule;
using IcePipeline.Silo.Hosting;
using IcePipeline.Silo.Telemetry;
using IcePipeline.Storage;
using IcePipeline.Storage.Blobs;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Orleans.Configuration;

namespace IcePipeline.Silo.Serving;

/// <summary>A silo of a cluster. Membership and reminders lie beside the results: in the folder store, or in the same Azure account's tables.</summary>
internal static class ClusterSilo
{
    // With probes this far apart, a silent silo is declared dead after about half a lease.
    private const int ProbesPerLease = 6;

    /// <summary>The least time in which other silos can declare this one dead.</summary>
    public static TimeSpan LongestPause(ServeSettings settings) => 2 * settings.Lease / ProbesPerLease;

    public static IHost Build(ServeSettings settings, IStore store)
    {
        var builder = Host.CreateEmptyApplicationBuilder(new HostApplicationBuilderSettings { ContentRootPath = AppContext.BaseDirectory });
        builder.Services.AddSingleton<IHostLifetime, ManualHostLifetime>();
        var name = new IPEndPoint(settings.Address, settings.GatewayPort).ToString();
        builder.AddTelemetry(name);
        builder.UseOrleans(silo =>
        {
            silo.Configure<ClusterOptions>(options => options.ClusterId = options.ServiceId = ClusterConnection.ClusterId)
                .Configure<SiloOptions>(options => options.SiloName = name)
                .Configure<SiloMessagingOptions>(options => options.MaxMessageBodySize = ClusterConnection.MaxMessageBytes)
                .Configure<EndpointOptions>(options =>
                {
                    (options.AdvertisedIPAddress, options.SiloPort, options.GatewayPort) = (settings.Address, settings.SiloPort, settings.GatewayPort);
                    options.SiloListeningEndpoint = new IPEndPoint(settings.Address, settings.SiloPort);
                    options.GatewayListeningEndpoint = new IPEndPoint(settings.Address, settings.GatewayPort);
                })
                .Configure<ClusterMembershipOptions>(options =>
                {
                    options.ProbeTimeout = options.MinProbeTimeout = settings.Lease / ProbesPerLease;
                    options.MaxProbeTimeout = options.IAmAliveTablePublishTimeout = options.TableRefreshTimeout = settings.Lease / 3;
                })
                .Configure<ReminderOptions>(options => options.RefreshReminderListPeriod = settings.Lease);
            UseTables(silo, store);
            UseTls(silo, settings.Tls);
        });
        builder.Services.AddSingleton<IFatalErrorHandler, FatalErrorHandler>();
        builder.Services.AddPipeline(store, TraceAloneCommand.For(store), new SiloRole(InCluster: true, settings.Lease));
        builder.Services.AddHostedService<SchedulePoller>();
        return builder.Build();
    }

    private static void UseTables(ISiloBuilder silo, IStore store)
    {
        if (store is not BlobStore)
        {
            silo.AddReminders().Services.AddSingleton<IMembershipTable, StoreMembership>().AddSingleton<IReminderTable, StoreReminders>();
            return;
        }

        // Named after the store, so that one account can hold several clusters.
        var (name, tables) = ($"icepipe{Digests.OfValues(store.Location)[..12]}", Tables(AzureAccount.Current));
        silo.UseAzureStorageClustering(options => (options.TableServiceClient, options.TableName) = (tables, $"{name}members"))
            .UseAzureTableReminderService(options => (options.TableServiceClient, options.TableName) = (tables, $"{name}reminders"));
    }

    private static TableServiceClient Tables(AzureAccount account)
    {
        var options = AzureAccount.WithBriefRetries(new TableClientOptions());
        try
        {
            return account.Identity is var (endpoint, credential) ? new(endpoint, credential, options) : new(account.ConnectionString, options);
        }
        catch (Exception fault) when (fault is FormatException or ArgumentException or InvalidOperationException)
        {
            throw new UnusableInputException($"${AzureAccount.ConnectionVariable} does not lead to the account's tables, where silos find each other. Add its TableEndpoint.");
        }
    }

    private static void UseTls(ISiloBuilder silo, ClusterTls? tls)
    {
        if (tls is not null)
        {
            silo.Configure<SiloConnectionOptions>(options =>
            {
                options.ConfigureGatewayInboundConnection(connection => connection.UseServerTls(tls.Options(ClusterTls.ClientUsage)));
                options.ConfigureSiloInboundConnection(connection => connection.UseServerTls(tls.Options(ClusterTls.SiloUsage)));
                options.ConfigureSiloOutboundConnection(connection => connection.UseClientTls(tls.Options(ClusterTls.SiloUsage)));
            });
        }
    }
}
