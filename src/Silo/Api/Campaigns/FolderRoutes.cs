using IcePipeline.Campaigns.Plans;
using IcePipeline.Common;
using IcePipeline.Storage;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;

namespace IcePipeline.Silo.Api.Campaigns;

internal static class FolderRoutes
{
    public static void Map(RouteGroupBuilder api) =>
        api.MapGet("/folders", List).WithTags("Campaigns").Named("ListFolders", "The folders in one that lies under the silo's roots, or with no 'path' the roots themselves.");

    private static Page<string> List(Roots roots, string? path = null, int offset = 0, int limit = 200)
    {
        if (string.IsNullOrEmpty(path))
        {
            return Page.Of([.. roots.ReadOnly.Union(roots.Writable)], offset, limit);
        }

        var faults = new List<string>();
        var folder = Planner.Resolve("The path", path, faults);
        var entries = faults.Count == 0 ? Locations.OpenTree(folder).List("") : throw new UnusableInputException(faults[0]);
        return Page.Of([.. entries.Where(entry => entry.IsFolder && !entry.Name.StartsWith('.')).Select(entry => Locations.Join(folder, entry.Name))], offset, limit);
    }
}
