using System.CommandLine;
using System.Runtime.InteropServices;
using IcePipeline.Campaigns.Plans;
using IcePipeline.Client;
using IcePipeline.Client.Settings;
using IcePipeline.Common;
using IcePipeline.Models;
using IcePipeline.Networks;
using IcePipeline.Storage;
using SkiaSharp;

namespace IcePipeline.Silo.Doctor;

internal enum Health
{
    Ok,
    Warning,
    Failed,
}

/// <param name="Advice">What to do, unless all is well.</param>
internal sealed record Diagnosis(string Check, Health Health, string Found, string? Advice = null);

/// <summary>Each check uses a part for real, and turns its failure into advice.</summary>
internal static class DoctorChecks
{
    private const long FewestFreeBytes = 5_000_000_000;

    // The program's variables that stand for no flag.
    private static readonly string[] OtherVariables = ["ICEPIPE_AZURE_", "ICEPIPE_LOG", "ICEPIPE_TOKEN", "ICEPIPE_FRAME_SECONDS", "ICEPIPE_RESTARTS", "ICEPIPE_SUPERVISOR", "ICEPIPE_TEST_"];

    public static Diagnosis Program() => new(
        "program",
        Health.Ok,
        $"icepipe {ProgramVersion.Text} on {RuntimeInformation.FrameworkDescription}, {RuntimeInformation.RuntimeIdentifier}; " +
        $"{Environment.ProcessorCount} cores, {GC.GetGCMemoryInfo().TotalAvailableMemoryBytes / 1e9:F1} GB of memory");

    public static Task<Diagnosis> TorchAsync() => TryAsync(
        "torch",
        $"Build or install icepipe for {RuntimeInformation.RuntimeIdentifier}: each build has one platform's libtorch. For CUDA, check the driver with nvidia-smi.",
        () =>
        {
            var (devices, picture) = (Devices.List(), new Raster(32, 32));
            foreach (var (device, name) in devices.SelectMany(device => ShippedModels.Names.Select(name => (device, name))))
            {
                using var detector = Detectors.Load(ShippedModels.Find(name)!, device);
                if (!detector.Maps(picture).All(map => Array.TrueForAll(map.Values, float.IsFinite)))
                {
                    throw new ArithmeticException($"The model '{name}' gives NaN on {device}.");
                }
            }

            var hint = devices is ["cpu"] ? "; no CUDA device (a GPU needs a build with -p:TorchBackend=cuda-12.8), so --engine simd is the fastest" : "";
            return Task.FromResult($"{string.Join(", ", ShippedModels.Names)} run on {string.Join(", ", devices)}{hint}");
        });

    public static Task<Diagnosis> PicturesAsync() => TryAsync("pictures", "Install icepipe again: its copy of libSkiaSharp is missing, or is for another platform.", () =>
    {
        using var bitmap = new SKBitmap(2, 2);
        using var png = bitmap.Encode(SKEncodedImageFormat.Png, 100);
        return Task.FromResult($"Skia {SkiaSharpVersion.Native} draws and encodes");
    });

    public static Task<Diagnosis> StoreAsync(string location, CancellationToken cancellation) => TryAsync(
        "store",
        Locations.IsBlob(location) ? "Check the ICEPIPE_AZURE_ variables, and that they may write to this container." : "Give --store a folder that you may write to, on a file system with file locks.",
        async () =>
        {
            var store = Locations.IsLocation(location) ? Locations.OpenStore(location) : throw new IOException("--store must be a folder or az://CONTAINER/PREFIX.");
            var key = $"doctor/{Guid.NewGuid():N}";
            var sound = await store.CreateAsync(key, [1], cancellation) && !await store.CreateAsync(key, [2], cancellation) && (await store.ReadAsync(key, cancellation))?.Bytes is [1];
            await store.DeleteAsync(key, cancellation);
            if (store is FolderStore folder)
            {
                using var held = await FileLock.TakeAsync(folder.LockPath("doctor"), TimeSpan.FromSeconds(1), cancellation);
                using var again = FileLock.TryTake(folder.LockPath("doctor"));
                sound &= again is null;
            }

            return sound ? $"{store.Location} takes writes, and keeps a second writer out" : throw new IOException($"{store.Location} lets two writers take one entry.");
        });

    public static Diagnosis Space(string folder) => new DriveInfo(folder).AvailableFreeSpace is var free && free < FewestFreeBytes
        ? new("space", Health.Warning, $"only {free / 1e9:F1} GB are free for the store", "Free some with 'icepipe gc', or choose another --store.")
        : new("space", Health.Ok, $"{free / 1e9:F0} GB are free for the store");

    public static Task<Diagnosis> ClusterAsync(Func<Task<ClusterConnection?>> connect) => TryAsync(
        "cluster",
        "Start 'icepipe serve' there, give its gateway port, and beyond loopback give --tls. All silos and clients should have one version.",
        async () =>
        {
            var facts = (await connect())!.Facts;
            return facts.ProgramVersion == ProgramVersion.Text
                ? $"silos at {string.Join(", ", facts.Silos)} share the store {facts.Store}"
                : throw new IOException($"The cluster runs icepipe {facts.ProgramVersion}, and this is {ProgramVersion.Text}.");
        });

    public static Diagnosis Variables(Command root, IEnumerable<string> names)
    {
        var known = AmbientSettings.FlagsWithin(root).Append(AmbientSettings.FileOption).Select(AmbientSettings.VariableOf).ToHashSet();
        var ours = names.Where(name => name.StartsWith("ICEPIPE_", StringComparison.OrdinalIgnoreCase)).Order(StringComparer.Ordinal).ToList();
        var unknown = ours.FindAll(name => !known.Contains(name) && !OtherVariables.Any(other => name.StartsWith(other, StringComparison.Ordinal)));
        return unknown.Count > 0
            ? new("settings", Health.Warning, $"nothing reads {string.Join(", ", unknown)}", "Check the spelling: a flag such as --transect-km is ICEPIPE_TRANSECT_KM.")
            : new("settings", Health.Ok, ours.Count > 0 ? $"the environment sets {string.Join(", ", ours)}" : "the environment sets none");
    }

    private static async Task<Diagnosis> TryAsync(string check, string advice, Func<Task<string>> use)
    {
        try
        {
            return new Diagnosis(check, Health.Ok, await use());
        }
        catch (Exception fault) when (fault is not OperationCanceledException)
        {
            return new Diagnosis(check, Health.Failed, Secrets.Hide((fault is TypeInitializationException ? fault.GetBaseException() : fault).Message.Split('\n')[0]), advice);
        }
    }
}
