-- MySQL has no "add column if not exists", and this must be safe to run twice.
set @statement = if(
  exists (
    select 1 from information_schema.columns
    where table_schema = database() and table_name = replace('{product}', '`', '') and column_name = 'other_ids'
  ),
  'do 0',
  'alter table {product} add column other_ids longtext comment ''A JSON array: its SKU, barcode and the like'''
);

prepare add_other_ids from @statement;

execute add_other_ids;

deallocate prepare add_other_ids;
