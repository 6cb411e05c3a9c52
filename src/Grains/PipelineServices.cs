using IcePipeline.Grains.Aggregator;
using IcePipeline.Grains.Campaign;
using IcePipeline.Grains.Frame;
using IcePipeline.Grains.GpuWorker;
using IcePipeline.Grains.Jobs;
using IcePipeline.Grains.Segment;
using IcePipeline.Grains.Training;
using IcePipeline.Storage;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.DependencyInjection.Extensions;
using Orleans.Configuration;

namespace IcePipeline.Grains;

/// <summary>What the grains need of any silo, embedded or in a cluster. Membership and reminders are the host's to choose.</summary>
internal static class PipelineServices
{
    /// <summary>Threads for reading, preparing, picking and assembling. Each may hold a frame, so many cores must not mean much memory.</summary>
    public static int ThreadCount { get; } = Math.Clamp(Environment.ProcessorCount, 2, 12);

    /// <summary>Call it after adding Orleans, so that the workers start after the silo and stop before it.</summary>
    public static IServiceCollection AddPipeline(this IServiceCollection services, IStore store, LoneTracerCommand loneTracer, SiloRole role)
    {
        services.TryAddSingleton(TimeProvider.System);
        services.TryAddSingleton(DeviceSource.OfThisMachine);
        return services
            .Configure<ReminderOptions>(options => options.MinimumReminderPeriod = TimeSpan.FromSeconds(1))

            // Each frame is a grain for a moment, and by default the whereabouts of a million are remembered.
            .Configure<GrainDirectoryOptions>(options => options.CacheSize = 10_000)
            .AddSingleton(role)
            .AddSingleton(store)
            .AddSingleton<JobServices>()
            .AddSingleton<CampaignQueries>()
            .AddSingleton<StoreMonitor>()
            .AddHostedService(provider => provider.GetRequiredService<StoreMonitor>())
            .AddSingleton(loneTracer)
            .AddSingleton(_ => new WorkThreads("frames", ThreadCount))
            .AddSingleton(FrameTimeout.FromEnvironment())
            .AddSingleton<FrameWatchdog>()
            .AddSingleton<IsolatedTracer>()
            .AddSingleton<IShardHandler, SampleHandler>()
            .AddSingleton<IShardHandler, SelectHandler>()
            .AddSingleton<IShardHandler, TraceHandler>()
            .AddSingleton<IShardHandler, ScoreHandler>()
            .AddSingleton<IShardHandler, AssembleHandler>()
            .AddSingleton<IShardHandler, SurveyHandler>()
            .AddSingleton<IShardHandler, AugmentHandler>()
            .AddSingleton<IShardHandler, FitHandler>()
            .AddSingleton<IShardHandler, TestHandler>()
            .AddHostedService<WorkerStarter>();
    }
}
