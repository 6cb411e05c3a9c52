using System.IO.Compression;
using System.Net;
using System.Text;
using System.Text.RegularExpressions;
using IcePipeline.Campaigns.ResultFolders;
using IcePipeline.Outputs;
using IcePipeline.Outputs.About;
using IcePipeline.Outputs.Exports;
using IcePipeline.Outputs.Pictures;
using IcePipeline.Pipeline.Correct;
using IcePipeline.Storage;
using IcePipeline.Storage.Files;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using Microsoft.AspNetCore.StaticFiles;

namespace IcePipeline.Silo.Api.Results;

/// <summary>A result's files. A path is looked up among those that the result lists, so nothing else in or beside its folder can be had.</summary>
internal static partial class DownloadRoutes
{
    private const string LayerFiles = $"{LayerFileFolder.Root}.zip", WholeResult = "result.zip", AnyBytes = "application/octet-stream";

    private static readonly FileExtensionContentTypeProvider Types = new() { Mappings = { [".geojson"] = "application/geo+json", [".nc"] = "application/x-netcdf" } };

    public static void Map(RouteGroupBuilder api) => api.MapGet("/campaigns/{campaign}/files/{**path}", DownloadAsync).WithTags("Results").Produces<Stream>(contentType: AnyBytes)
        .Named("GetFile", "One of the result's 'files', such as report.json, or of a transect's, as transects/ID/layers.csv. With 'linked', the links of report.html lead to this silo.");

    /// <summary>Those of the campaign as a whole. The picker's folder of layer files counts as one, and so does the whole result.</summary>
    public static IReadOnlyList<string> FilesOf(CampaignResult result)
    {
        if (result.Report is null)
        {
            return [];
        }

        var files = ResultFolder.ReportFiles.Except(result.Report.Scores is null ? ScorePictures.Files : []);
        var exported = (result.IsEarlier || result.Record.Setup.Plan.Exports.Contains(LayerFileExport.Name))
            && result.Tree.List(LayerFileFolder.Root).Count > 0;
        return [WholeResult, .. files.Where(file => result.Tree.Describe(file) is not null), .. exported ? [LayerFiles] : Array.Empty<string>()];
    }

    private static async Task<IResult> DownloadAsync(string campaign, string path, ResultCache results, HttpResponse response, bool linked = false)
    {
        var result = await results.OpenAsync(campaign);

        // A client that fills in the path as one parameter escapes its slashes.
        path = path.Replace("%2F", "/", StringComparison.OrdinalIgnoreCase);
        var (listed, name) = path.Split('/') is [ResultFolder.Transects, var transect, var file]
            ? (result.Find(transect).Files.Contains(file), $"{transect}_{file}")
            : (FilesOf(result).Contains(path), Path.GetFileName(path));

        // Whatever a file holds, it is never run as a page of this site.
        response.Headers.ContentSecurityPolicy = "default-src 'none'; sandbox";
        if (listed && path is (LayerFiles or WholeResult))
        {
            var folder = path == WholeResult ? result.Tree : Locations.OpenTree(Locations.Join(result.Record.Status.Output, LayerFileFolder.Root));
            var files = path == WholeResult ? EveryFileOf(result) : folder.AllFiles();
            return TypedResults.Stream(_ => Task.Factory.StartNew(() => Zip(folder, files, response), TaskCreationOptions.LongRunning), "application/zip", name);
        }

        if (listed && linked && path == ResultFolder.PageFile)
        {
            return TypedResults.Bytes(LinkedPage(result, response.HttpContext.Request), "text/html", name);
        }

        return listed && result.Tree.Describe(path) is { Length: > 0 }
            ? TypedResults.Stream(result.Tree.OpenRead(path), Types.TryGetContentType(path, out var type) ? type : AnyBytes, name, enableRangeProcessing: true)
            : throw ProblemException.NotFound($"The result has no file '{path}'.");
    }

    // A page that is saved by itself has no folder around it for its links to lead into.
    private static byte[] LinkedPage(CampaignResult result, HttpRequest request)
    {
        var files = WebUtility.HtmlEncode($"{request.Scheme}://{request.Host}{ApiRoutes.Root}/campaigns/{result.Record.Status.Campaign}/files/");
        var page = Encoding.UTF8.GetString(new ResultFolder(result.Tree).Read(ResultFolder.PageFile) ?? []);
        return Encoding.UTF8.GetBytes(FileLink().Replace(page, link => link.Value + files));
    }

    private static IEnumerable<string> EveryFileOf(CampaignResult result)
    {
        IEnumerable<string> Within(string folder) => Locations.OpenTree(result.Tree.Locate(folder)).AllFiles().Select(file => $"{folder}/{file}");
        var ofTransects = result.Transects.SelectMany(transect => transect.Files.Append(ResultFolder.Marker), (transect, file) => ResultFolder.PathOf(transect.Id, file));
        string[] folders = [AboutFiles.Inputs, LayerFileFolder.Root, CorrectionLog.Folder, Manifest.Folder];
        return FilesOf(result).Except([WholeResult, LayerFiles]).Concat(ofTransects).Concat(folders.SelectMany(Within)).Where(file => result.Tree.Describe(file) is not null);
    }

    [GeneratedRegex("""<a href="(?!#)""")]
    private static partial Regex FileLink();

    // ZipArchive writes synchronously, which the pipe allows and the response's own stream does not.
    private static void Zip(IFileTree folder, IEnumerable<string> files, HttpResponse response)
    {
        using var zip = new ZipArchive(response.BodyWriter.AsStream(leaveOpen: true), ZipArchiveMode.Create);
        foreach (var file in files)
        {
            response.HttpContext.RequestAborted.ThrowIfCancellationRequested();
            using var source = folder.OpenRead(file);
            using var entry = zip.CreateEntry(file, CompressionLevel.Fastest).Open();
            source.CopyTo(entry);
        }
    }
}
