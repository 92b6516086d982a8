// Controllers that declare their routes and results in every way that is read.
using System;
using System.Collections.Generic;
using System.ComponentModel.DataAnnotations;
using System.Text.Json;
using System.Text.Json.Serialization;
using System.Threading;
using System.Threading.Tasks;
using Microsoft.AspNetCore.Mvc;
using Shared;

namespace Shop
{
    public class OrderDto : Entity { public Status Status { get; set; } }
    public class Tag { [JsonPropertyName("label")] public string Name { get; set; } [JsonIgnore] public int Rank { get; set; } }
    public class NewOrder { [Required] public string Sku { get; set; } [Required] public int Count { get; set; } }
    public interface IOrders { Task<List<OrderDto>> All(); }
    public class Teapot : ObjectResult { }

    public class TagsController : CrudController<Tag>
    {
        public override Page<Tag> List() { return null; }
        [NonAction] public override void Remove(int id) { }
    }

    public class OrdersController : ApiBase
    {
        IOrders orders = null;

        [HttpGet] public async Task<IActionResult> All() { return Ok(await orders.All()); }

        [HttpGet("{id:guid}")]
        public async Task<ActionResult<OrderDto>> Find(Guid id)
        {
            await Task.Yield();
            if (id == Guid.Empty) return NotFound();
            return new OrderDto { Id = 1 };
        }

        [HttpPost]
        public IActionResult Add(NewOrder order, IOrders service, CancellationToken cancel)
        {
            if (order.Count < 0) return BadRequest(new { Error = "count" });
            if (order.Count > 9) return StatusCode(409, new { Error = "stock" });
            return CreatedAtAction("Find", new { Route = 1 }, new { Id = 1, Total = order.Count > 1 ? 2m : 1m });
        }

        [HttpPut("{id}")] public IActionResult Change(int id, [FromQuery] Tag tag) { return NoContent(); }
        [HttpGet("either")] public IActionResult Either(bool a) { return Ok(a ? (object)new { A = 1 } : new[] { "b" }); }
        [HttpGet("untrue")] public ActionResult<OrderDto> Untrue() { return Ok(new Tag { Name = "" }); }
        [HttpGet("plain")] public object Plain() { return new { Plain = true }; }
        [HttpGet("file")] public IActionResult Download() { return File(null, ""); }
        [HttpGet("own")] public IActionResult Own(bool a) { if (a) return new Teapot(); return Ok(1); }
        [HttpGet("stub")] public Task<ActionResult<Tag>> Stub() { throw null; }

        [HttpGet("promised"), ProducesResponseType(typeof(List<Page<int>>[]), 200), ProducesResponseType(typeof(Tag), 404)]
        public IActionResult Promised() { return Helper(); }

        IActionResult Helper() { return null; }
    }

    [Area("admin"), Route("[area]/v{version:apiVersion}/[controller]/[action]"), Route("old")]
    public class Reports : ControllerBase
    {
        [HttpGet] public int DailyAsync() { return 0; }
        [HttpPost("~/root/{year=2000}/{day:regex(^\\d{{2}}/$)?}")] public int Root(Tag notABody) { return 0; }
        [HttpGet, HttpPut, Route("/files/{**path}")] public int Files([FromBody] string[] names) { return 0; }
        [AcceptVerbs("get", "HEAD", Route = "/verbs")] public int Verbs() { return 0; }
        [ActionName("any")] public int Renamed() { return 0; }
    }

    public class HomeController : ControllerBase { [HttpGet] public int ByConvention() { return 0; } }
    [NonController, Route("no")] public class OptOutController { public int Get() { return 0; } }
    [Route("no")] class HiddenController { public int Get() { return 0; } }

    public class Startup
    {
        public Action<JsonOptions> Configure = options => options.JsonSerializerOptions.PropertyNamingPolicy = JsonNamingPolicy.CamelCase;
    }
}
