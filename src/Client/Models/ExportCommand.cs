using System.CommandLine;
using IcePipeline.Client.Campaigns;
using IcePipeline.Client.Cluster;
using IcePipeline.Client.Commands;
using IcePipeline.Common;
using IcePipeline.Models;
using IcePipeline.Models.PyTorch;
using IcePipeline.Storage;

namespace IcePipeline.Client.Models;

internal static class ExportCommand
{
    public static Verb Create()
    {
        var reference = ModelsCommand.ModelArgument();
        var output = new Option<string>("--out") { Description = "A PyTorch state dict if it ends in .pth or .pt, else safetensors.", HelpName = "FILE", Required = true };
        return new Verb("export", "Write a model to a file, with its card.", "icepipe models export default --out default.pth") { reference, output, LocalCampaigns.StoreOption, ClusterFlags.Cluster, ClusterFlags.Tls }.Does(async call =>
        {
            var path = call.Get(output);
            RequireFile(output.Name, path);
            var model = await (await ModelsCommand.RegistryAsync(call)).ResolveAsync(call.Get(reference), call.Cancellation);
            Write(model, path);
            return call.Answer(
                new { model.Digest, File = Path.GetFullPath(path), Format = IsStateDict(path) ? "pth" : "safetensors" },
                [$"Wrote {ModelRegistry.Short(model.Digest)} to {path}."]);
        });
    }

    public static void Write(Model model, string path) => AtomicFile.Write(path, IsStateDict(path) ? StateDictWriter.Write(model) : model.Bytes);

    /// <summary>Refuses, before any work, a path where no file could be written.</summary>
    public static void RequireFile(string option, string path)
    {
        if (string.IsNullOrWhiteSpace(path) || Directory.Exists(path) || Path.EndsInDirectorySeparator(path) || path.Contains("://", StringComparison.Ordinal))
        {
            throw new UnusableInputException($"{option} must name a file on this machine, not a folder or an address.");
        }

        RequireFolder(option, Path.GetDirectoryName(Path.GetFullPath(path))!);
    }

    /// <summary>Refuses, before any work, a folder that could not be made or written in.</summary>
    public static void RequireFolder(string option, string path)
    {
        for (var folder = path; folder is not null; folder = Path.GetDirectoryName(folder))
        {
            if (File.Exists(folder))
            {
                throw new UnusableInputException($"{option} cannot be used: {folder} is a file, not a folder.");
            }
        }

        ForegroundRun.RequireWritable(path);
    }

    private static bool IsStateDict(string path) => Path.GetExtension(path).ToLowerInvariant() is ".pth" or ".pt";
}
