/** Words that every code base uses, so that sharing them says little about two types. */

const wordsIn = (text: string): ReadonlySet<string> => new Set(text.split(/\s+/));

export const COMMON_MEMBERS =
  wordsIn(`id ids uuid slug name title label value values key type kind text content body description
  summary message error errors code status state success ok data result results reason details url href src path file icon color
  image size count total index length x y z w h dx dy width height top left right bottom min max start end from to date time
  timestamp createdAt updatedAt created_at updated_at email children className style params searchParams locale open isOpen
  onClose onClick onChange onOpenChange disabled enabled loading isLoading active visible selected items options props req res
  request response ctx context input output args user userId limit offset cursor version source target variant valid
  username password msg payload`);

export const COMMON_VALUES =
  wordsIn(`xs sm md lg xl 2xl small medium large left right top bottom center start end up down
  horizontal vertical asc desc ASC DESC light dark system auto none all default primary secondary outline ghost link destructive
  danger success error warning warn info debug idle loading pending active inactive on off yes no true false high low GET POST PUT
  PATCH DELETE HEAD OPTIONS get post put patch delete create update add remove edit view read write user assistant file directory
  folder button submit reset text string number boolean x y`);

/** What a value or a type is called when it is not called after what it is. */
export const VAGUE_NAMES =
  wordsIn(`prop option opt arg argument param parameter config configuration setting input output value val
  self this data datum result res ret response resp request req body payload json ctx context state item element el elem entry row
  record obj object type kind info detail meta metadata default other rest current prev previous next acc cb callback fn func handler
  event evt ev err error mode status variant size action key field schema form_value form_data form_schema ref cache map list all
  a b from to source target left right before after first last one each children component page_prop layout_prop route_param
  route_context route_props env update change patch override extra dep dependency out parsed raw`);

/** Words that need a subject to name a type: they say which attribute it is and not whose, or a global has them. */
export const ATTRIBUTES =
  wordsIn(`weight width height sort order sortby orderby groupby view color colour role level layout position
  placement align alignment direction side theme format scope unit period tab step phase stage method provider platform category
  priority severity tone shape style filter range reason strategy origin operation section storage file node text
  selection location history comment image notification date window document header headers report permission screen plugin
  features`);
