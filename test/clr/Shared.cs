// What Shop.cs builds on, in an assembly of its own.
using System.Collections.Generic;
using System.Runtime.CompilerServices;
using System.Text.Json.Serialization;
using Microsoft.AspNetCore.Mvc;

namespace Shared
{
    [JsonConverter(typeof(JsonStringEnumConverter))]
    public enum Status { Open, Paid }

    public class Entity { public int Id { get; set; } }
    public class Page<T> { public List<T> Items { get; set; } [Nullable(2)] public string Next { get; set; } }

    [ApiController, Route("api/[controller]")]
    public abstract class ApiBase : ControllerBase { }

    public abstract class CrudController<T> : ApiBase
    {
        [HttpGet] public virtual Page<T> List() { return null; }
        [HttpGet("{id:int}")] public virtual IActionResult Find(int id) { return Ok(default(T)); }
        [HttpDelete("{id}")] public virtual void Remove(int id) { }
    }
}
