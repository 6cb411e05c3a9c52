using System.Net;
using IcePipeline.Campaigns.Plans;
using IcePipeline.Client.Commands;
using IcePipeline.Networks;
using IcePipeline.Silo.Hosting;
using IcePipeline.Storage;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;

namespace IcePipeline.Silo.Serving;

internal static class ServeCommand
{
    private static readonly TimeSpan ShutdownTimeout = TimeSpan.FromSeconds(25);

    public static Verb Create()
    {
        var verb = new Verb("serve", "Run a silo of a cluster, with a worker for each device and the web console, until told to stop.", "icepipe serve --root /data\nicepipe run /data/2012 --out /data/results --cluster localhost")
        {
            TimeToStop = ShutdownTimeout + TimeSpan.FromSeconds(4),
        };
        foreach (var flag in ServeSettings.Flags)
        {
            verb.Add(flag);
        }

        return verb.Does(async call => await ServeAsync(call, await ServeSettings.ReadAsync(call)));
    }

    private static async Task<int> ServeAsync(Invocation call, ServeSettings settings)
    {
        var store = Locations.OpenStore(Locations.Resolve(settings.Store));
        if (Supervised.IsRestart)
        {
            (store as FolderStore)?.ExpectToExist();
        }

        // Wrong credentials, or a store that cannot be written, are told now and plainly.
        await store.CreateAsync("cluster/served", [], call.Cancellation);
        using var present = store is FolderStore folder ? await FileLock.TakeAsync(folder.LockPath(JobStates.ClusterLock), TimeSpan.MaxValue, call.Cancellation, shared: true) : null;
        var pauses = new PauseDetector(ClusterSilo.LongestPause(settings));
        var roots = Locations.Confinement = new Roots(settings.Roots, settings.ReadRoots) { BeforeChange = pauses.ExitIfPaused };
        pauses.Start();

        // Blob trees and the console's readings block their callers, and the pool must still have threads for Orleans' probes.
        ThreadPool.SetMinThreads(Math.Max(Environment.ProcessorCount, roots.Writable.Concat(roots.ReadOnly).Any(Locations.IsBlob) ? 32 : 8), 1);
        var silo = ClusterSilo.Build(settings, store);
        await using var disposing = (IAsyncDisposable)silo;
        await using var web = WebServer.Build(settings.Web, roots, silo.Services, call.Cancellation);
        await web.StartAsync(call.Cancellation);
        try
        {
            await JoinAsync(silo, call.Cancellation);
            Supervised.ReportWorking(true);
            Announce(call, settings, store, roots);
            await silo.WaitForStopAsync(call.Cancellation);
        }
        finally
        {
            using var timeout = new CancellationTokenSource(ShutdownTimeout);
            await silo.StopAsync(timeout.Token).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }

        return call.Cancellation.IsCancellationRequested ? ExitCode.Done : throw new CommandFailedException("The silo stopped by itself; its log says why.");
    }

    private static async Task JoinAsync(IHost silo, CancellationToken cancellation)
    {
        try
        {
            await silo.StartAsync(cancellation);
        }
        catch (Exception fault) when (!cancellation.IsCancellationRequested)
        {
            throw new CommandFailedException($"The silo could not join its cluster: {fault.GetBaseException().Message}", fault);
        }
    }

    private static Task WaitForStopAsync(this IHost silo, CancellationToken cancellation)
    {
        var stop = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        silo.Services.GetRequiredService<IHostApplicationLifetime>().ApplicationStopping.Register(() => stop.TrySetResult());
        cancellation.Register(() => stop.TrySetResult());
        return stop.Task;
    }

    private static void Announce(Invocation call, ServeSettings settings, IStore store, Roots roots)
    {
        var (gateway, http, devices) = (new IPEndPoint(settings.Address, settings.GatewayPort).ToString(), $"http://127.0.0.1:{settings.Web.Port}", Devices.List());
        var https = settings.Web.Https is { } listener ? $"https://{listener.EndPoint}" : null;
        call.Answer(
            new { Gateway = gateway, Silo = new IPEndPoint(settings.Address, settings.SiloPort).ToString(), Http = http, Https = https, Store = store.Location, Roots = roots.Writable, ReadRoots = roots.ReadOnly, Devices = devices, Tls = settings.Tls is not null },
            [
                $"Serving on {string.Join(", ", devices)}, with the store {store.Location}.",
                $"It reads and writes under {string.Join(", ", roots.Writable)}{(roots.ReadOnly.Count > 0 ? $", and reads under {string.Join(", ", roots.ReadOnly)}" : "")}.",
                $"Submit with: icepipe run INPUT --out DIR --cluster {gateway}{(settings.Tls is null ? "" : " --tls DIR")}",
                settings.Web is { GatewayIsSecured: true, Token: null } ? "The console is closed: with --tls it needs --token-file." : $"Console: {http}{(https is null ? "" : $" and {https}")}",
                $"Health: {http}/health/ready",
            ]);
    }
}
